import { graphqlLimit, json, notFound, refusal } from '../replies.js';
import { price } from './price.js';
import { queryRoot } from './repositories.js';
import { githubSchema, graphql } from './schema.js';
import { validate } from './validate.js';

/** Parses, validates and prices a query, and notes what it asks for in the request's record. */
export function prepareQuery({ request, body }) {
  try {
    const { query, variables, operationName } = JSON.parse(body);
    Object.assign(request, { query, variables: variables ?? {} });
    const document = graphql.parse(query);
    const invalid = validate(document, query);
    if (invalid.length > 0) return { errors: invalid };
    const operation = graphql.getOperationAST(document, operationName);
    if (!operation) return { errors: [new Error('An operation name is required')] };
    request.operation = operation.name?.value;
    const definitions = operation.variableDefinitions;
    const values = graphql.getVariableValues(githubSchema(), definitions, request.variables);
    if (values.errors) return { errors: values.errors };
    Object.assign(request, price(document, operation, values.coerced));
    return { document, operationName };
  } catch (error) {
    return { errors: [error] };
  }
}

/** A field that the stand-in lacks is an error, never a null that a test could take for GitHub's. */
function fieldResolver(source, args, _context, { fieldName, parentType }) {
  const value = source[fieldName];
  if (value === undefined) throw new Error(`The stand-in has no ${parentType.name}.${fieldName}.`);
  return typeof value === 'function' ? value.call(source, args) : value;
}

const describeError = ({ type, originalError, path, locations, message }) => ({
  type: type ?? originalError?.type,
  path,
  locations,
  message,
});

/** The options are how faults reach into an answer: see `partial` and `resourceLimits`. */
export function answerGraphql(exchange, { failure, climb, free, charge } = {}) {
  const { github, request, authorized, prepared } = exchange;
  if (!authorized) return refusal(401, 'This endpoint requires you to be authenticated.');
  if (request.method !== 'POST') return notFound();
  if (prepared.errors) return json(200, { errors: prepared.errors.map(describeError) });
  if (!github.meter.spend('graphql', free ? 0 : request.points)) {
    return graphqlLimit(github.meter.remaining('graphql') > 0 ? 'RATE_LIMITED' : 'RATE_LIMIT');
  }
  const { data, errors } = graphql.executeSync({
    ...prepared,
    schema: githubSchema(),
    variableValues: request.variables,
    rootValue: queryRoot({ github, request, failure, charge }),
    fieldResolver,
  });
  if (climb && data) for (const { path } of errors ?? []) data[path[0]] = null;
  return json(200, { data, errors: errors?.map(describeError) });
}
