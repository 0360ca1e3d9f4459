const SHOWN_FOR = 2000;

async function copy(code: Element): Promise<string> {
  try {
    await navigator.clipboard.writeText(code.textContent);
    return 'Copied';
  } catch {
    // A page served over plain HTTP has no clipboard, but can leave the text ready to copy.
    getSelection()?.selectAllChildren(code);
    return 'Selected';
  }
}

export function enableCopyButtons(): void {
  for (const button of document.querySelectorAll<HTMLButtonElement>('.copyable button')) {
    const code = button.previousElementSibling;
    if (!code) continue;
    button.hidden = false;
    button.addEventListener('click', () => {
      void copy(code).then((state) => {
        button.textContent = state;
        setTimeout(() => (button.textContent = 'Copy'), SHOWN_FOR);
      });
    });
  }
}
