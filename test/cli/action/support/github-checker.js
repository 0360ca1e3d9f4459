// GitHub's own parser. On Node 20 it loads only once bundled.
import { build } from 'esbuild';
import { projectRoot } from '../../../support/folders.js';

const { outputFiles } = await build({
  stdin: {
    resolveDir: projectRoot,
    contents: `
      export * from '@actions/workflow-parser';
      export { parseAction } from '@actions/workflow-parser/actions/action-parser';`,
  },
  bundle: true,
  format: 'esm',
  write: false,
});
const github = await import(
  `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`
);

const messages = (context) => context.errors.getErrors().map((error) => error.message);

export async function workflowErrors(content) {
  const file = { name: 'workflow.yml', content };
  const { context, value } = github.parseWorkflow(file, new github.NoOperationTraceWriter());
  if (value) await github.convertWorkflowTemplate(context, value);
  return messages(context);
}

export function actionErrors(content) {
  const file = { name: 'action.yml', content };
  return messages(github.parseAction(file, new github.NoOperationTraceWriter()).context);
}
