import type { Problem } from '../../registry/schema.js';
import { clip } from './wording.js';

const MAX_TEXT = 1000;

export function weighProblem({ message, fix }: Problem): number {
  return 60 + Math.min(message.length, MAX_TEXT) + Math.min(fix.length, MAX_TEXT);
}

export function ProblemList({ problems }: { problems: Problem[] }) {
  return (
    <ul class="problems">
      {problems.map(({ code, tag, file, line, column, message, fix }) => (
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
      ))}
    </ul>
  );
}
