import { foldRepeats } from '../../registry/problems.js';
import type { Problem } from '../../registry/schema.js';
import { clip } from '../catalogue/format.js';

const MAX_TEXT = 1000;

export function weighProblem({ message, fix }: Problem): number {
  return 60 + Math.min(message.length, MAX_TEXT) + Math.min(fix.length, MAX_TEXT);
}

function Item({ code, tag, file, line, column, message, fix }: Problem) {
  return (
    <li>
      <p class="problem-place">
        <span class="state">{clip(code, 60)}</span>
        {tag && <code>{clip(tag, 200)}</code>}
        {file && !message.startsWith(file) && (
          <code>{[clip(file, 200), line, column].filter(Boolean).join(':')}</code>
        )}
      </p>
      <p>{clip(message, MAX_TEXT)}</p>
      <p class="fix">
        <strong>Fix</strong> {clip(fix, MAX_TEXT)}
      </p>
    </li>
  );
}

export function ProblemList({ problems }: { problems: Problem[] }) {
  return (
    <ul class="problems">
      {foldRepeats(problems).map(({ shown, folded }) => (
        <>
          {shown.map(Item)}
          {folded.length > 0 && (
            <li class="repeats">
              <details>
                <summary>{folded.length} more of this kind</summary>
                <ul class="problems">{folded.map(Item)}</ul>
              </details>
            </li>
          )}
        </>
      ))}
    </ul>
  );
}
