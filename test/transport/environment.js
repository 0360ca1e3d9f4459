/** Replaces this test file's environment, but for PATH, until the test ends. Use `test.serial`. */
export function useEnvironment(t, variables) {
  const replace = (all) => {
    for (const name of Object.keys(process.env)) delete process.env[name];
    Object.assign(process.env, all);
  };
  const before = { ...process.env };
  replace({ PATH: before.PATH, ...variables });
  t.teardown(() => replace(before));
}
