const ASIDE =
  /^(?:\..*|docs?|documentation|examples?|samples?|tests?|testsuite|bench|benchmarks?|node_modules|vendor|third[-_]party|old|attic)$/i;

/** Whether a folder of this name holds documentation, examples, tests or other people's code. */
export function isAside(folderName: string): boolean {
  return ASIDE.test(folderName);
}
