import type { ToolCommands } from '../../../ecosystems/index.js';
import { asSentence, clip } from '../../catalogue/format.js';
import type { InstallLines } from '../../catalogue/install-lines.js';
import { Copyable } from '../../components/basics.js';

/** The set-up is never folded away: without it, the tool would install a public namesake. */
function WithTool({ tool, setUp, install }: ToolCommands) {
  return (
    <>
      {setUp && (
        <>
          <p>Set up once</p>
          <Copyable text={setUp} what={`the set-up for ${tool}`} scrolls />
          <p>Then install</p>
        </>
      )}
      <Copyable text={install} what={`the install line for ${tool}`} />
    </>
  );
}

export function Install({ line, withSource, commands, obstacle, native }: InstallLines) {
  const folded = (summary: string) =>
    withSource && (
      <details>
        <summary>{summary}</summary>
        <Copyable text={withSource} what="the install line with its source" />
      </details>
    );
  return (
    <section class="install">
      {commands && !commands.isAlternative ? (
        <>
          <h2>Install with {commands.tool}</h2>
          <WithTool {...commands} />
          {folded('With Tagshelf instead')}
        </>
      ) : (
        <>
          <h2>Install</h2>
          <Copyable text={line} what="the install line" />
          {folded('First time with this registry?')}
          {obstacle && (
            <details>
              <summary>Why not with its own tool?</summary>
              <p>{asSentence(clip(obstacle, 300))}</p>
            </details>
          )}
          {commands && (
            <details>
              <summary>With {commands.tool} instead</summary>
              <WithTool {...commands} />
            </details>
          )}
        </>
      )}
      {native.map(({ heading, text, label }) => (
        <>
          <h2>{heading}</h2>
          <Copyable text={text} what={label} />
        </>
      ))}
    </section>
  );
}
