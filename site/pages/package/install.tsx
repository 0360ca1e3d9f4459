import type { InstallLines } from '../../catalogue/install-lines.js';
import { Copyable } from '../../components/basics.js';

export function Install({ line, withSource, native }: InstallLines) {
  return (
    <section class="install">
      <h2>Install</h2>
      <Copyable text={line} what="the install line" />
      {withSource && (
        <details>
          <summary>First time with this registry?</summary>
          <Copyable text={withSource} what="the install line with its source" />
        </details>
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
