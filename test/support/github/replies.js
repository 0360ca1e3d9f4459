export const reply = (status, type, body, headers = {}) => ({
  status,
  headers: { 'content-type': type, ...headers },
  body: Buffer.isBuffer(body) ? body : Buffer.from(body),
});

export const json = (status, value, headers) =>
  reply(status, 'application/json; charset=utf-8', JSON.stringify(value), headers);

export const refusal = (status, message, headers) =>
  json(status, { message, status: String(status) }, headers);

export const notFound = () => refusal(404, 'Not Found');

export const blocked = (status) =>
  json(status, {
    message: 'Repository access blocked',
    block: { reason: status === 451 ? 'dmca' : 'tos' },
  });

export const restLimit = (status, headers) =>
  refusal(status, 'API rate limit exceeded for user ID 1.', headers);

const GRAPHQL_LIMITS = {
  RATE_LIMIT: {
    code: 'graphql_rate_limit',
    message: 'API rate limit already exceeded for user ID 1.',
  },
  RATE_LIMITED: { message: 'API rate limit exceeded for user ID 1.' },
};

export const graphqlLimit = (type, headers) =>
  json(200, { errors: [{ type, ...GRAPHQL_LIMITS[type] }] }, headers);

/** An entry for `errors` in a GraphQL answer, with the `type` that GitHub adds. */
export const typedError = (type, message) => Object.assign(new Error(message), { type });

/** https://github.com/cli/cli/issues/12150 */
export const allowListMessage = ({ login }) =>
  `Although you appear to have the correct authorization credentials, the \`${login}\` organization has an IP allow list enabled, and your IP address is not permitted to access this resource.`;
