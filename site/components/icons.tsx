/** A luggage tag with its hole. */
export const MARK_PATH =
  'M4 2h7.2a2 2 0 0 1 1.4.6l9 9a2 2 0 0 1 0 2.8l-7.2 7.2a2 2 0 0 1-2.8 0l-9-9A2 2 0 0 1 2 11.2V4a2 2 0 0 1 2-2Zm3.5 3.5a2 2 0 1 0 0 4 2 2 0 0 0 0-4Z';

export function Mark() {
  return (
    <svg class="mark" viewBox="0 0 24 24" aria-hidden="true">
      <path fill-rule="evenodd" d={MARK_PATH} />
    </svg>
  );
}

export function Magnifier() {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d="M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13Zm4.8 11.3L20 20" />
    </svg>
  );
}
