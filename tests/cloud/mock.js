import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

const PAGE = 2;

function xml(value) {
  if (Array.isArray(value)) return value.map((item) => `<member>${xml(item)}</member>`).join('');
  if (typeof value !== 'object') return String(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return Object.entries(value)
    .map(([key, inner]) => (inner === undefined ? '' : `<${key}>${xml(inner)}</${key}>`))
    .join('');
}

function page(all, token) {
  const start = Number(token ?? 0);
  return [all.slice(start, start + PAGE), start + PAGE < all.length ? start + PAGE : undefined];
}

/**
 * CloudFormation for one stack, with pages of two entries. A test sets `changes` (by logical id, the
 * fields of each), `refusal` (why a change set fails) and `failing` (a resource that cannot be made).
 */
function cloudFormation(mock) {
  let pending;
  const record = (LogicalResourceId, ResourceStatus, ResourceStatusReason) => {
    const isStack = LogicalResourceId === 'app';
    if (isStack) mock.status = ResourceStatus;
    const PhysicalResourceId = isStack ? 'stack-id' : undefined;
    mock.events.unshift({
      EventId: mock.events.length,
      LogicalResourceId,
      PhysicalResourceId,
      ResourceType: 'T',
      ResourceStatus,
      ResourceStatusReason,
    });
  };
  // One step for each look, as if the work took time.
  const steps = [];
  const advance = () => steps.shift()?.();
  return {
    DescribeStacks() {
      if (!mock.status || mock.status === 'DELETE_COMPLETE')
        throw new Error('Stack with id app does not exist');
      const Outputs = Object.keys(JSON.parse(mock.template).Outputs ?? {}).map((OutputKey) => ({
        OutputKey,
        OutputValue: 'value',
      }));
      const Stacks = [{ StackId: 'stack-id', StackStatus: mock.status, Outputs }];
      if (mock.status === 'UPDATE_IN_PROGRESS') mock.status = 'UPDATE_COMPLETE';
      return { Stacks };
    },
    ListStackResources({ NextToken: token }) {
      const all = ['A', 'B', 'WebFiles', 'WebDistribution'].map((id) => ({
        LogicalResourceId: id,
        PhysicalResourceId: id.toLowerCase(),
      }));
      const [StackResourceSummaries, NextToken] = page(all, token);
      return { StackResourceSummaries, NextToken };
    },
    GetTemplate: () => ({ TemplateBody: mock.template }),
    CreateChangeSet({ ChangeSetType: kind, TemplateBody }) {
      const isNew = [undefined, 'DELETE_COMPLETE', 'REVIEW_IN_PROGRESS'].includes(mock.status);
      if (isNew !== (kind === 'CREATE') || mock.status === 'ROLLBACK_COMPLETE')
        throw new Error(`Cannot ${kind} in ${mock.status}`);
      if (isNew) record('app', 'REVIEW_IN_PROGRESS');
      pending = { kind, TemplateBody, looks: 0 };
      return { Id: 'change-set', StackId: 'stack-id' };
    },
    DescribeChangeSet({ NextToken: token }) {
      if (pending.looks++ === 0) return { Status: 'CREATE_PENDING' };
      if (mock.refusal) return { Status: 'FAILED', StatusReason: mock.refusal };
      const all = Object.entries(mock.changes).map(([id, fields]) => ({
        ResourceChange: { LogicalResourceId: id, ResourceType: 'T', ...fields },
      }));
      const [Changes, NextToken] = page(all, token);
      return { Status: 'CREATE_COMPLETE', Changes, NextToken };
    },
    DeleteChangeSet: () => ({}),
    ExecuteChangeSet() {
      const { kind, TemplateBody } = pending;
      if (kind === 'CREATE' || !mock.failing) mock.template = TemplateBody;
      const rollback = kind === 'CREATE' ? 'ROLLBACK' : 'UPDATE_ROLLBACK';
      steps.push(
        () => {},
        () => record('app', `${kind}_IN_PROGRESS`),
        () => {
          for (const id of Object.keys(mock.changes)) record(id, `${kind}_IN_PROGRESS`);
          if (!mock.failing) return record('app', `${kind}_COMPLETE`);
          record('Bystander', `${kind}_FAILED`, 'Resource creation cancelled');
          record(mock.failing, `${kind}_FAILED`, 'The name is taken');
          record('Later', `${kind}_FAILED`, 'Something else');
          record('app', `${rollback}_IN_PROGRESS`, 'Some resources failed');
          record('app', `${rollback}_COMPLETE`);
        },
      );
      return {};
    },
    DeleteStack() {
      steps.push(() => record('app', 'DELETE_COMPLETE'));
      return {};
    },
    DescribeStackEvents({ NextToken: token }) {
      if (!token) advance();
      const [StackEvents, NextToken] = page(mock.events, token);
      return { StackEvents, NextToken };
    },
  };
}

/** What moto does not do: pages, delays, failures and replacements. `writes` lists each request that changes something. */
export async function startMock() {
  const mock = { events: [], changes: {}, template: '{}', objects: {}, writes: [] };
  const actions = cloudFormation(mock);
  function answer(method, { pathname, searchParams }, body) {
    if (pathname === '/') {
      const { Action, ...params } = Object.fromEntries(new URLSearchParams(body));
      if (!/^(?:Describe|Get|List)/.test(Action)) mock.writes.push(Action);
      return xml({ [`${Action}Response`]: { [`${Action}Result`]: actions[Action](params) } });
    }
    if (method !== 'GET') {
      mock.writes.push(`${method} ${decodeURIComponent(pathname)}`);
      return '';
    }
    const [entries, NextContinuationToken] = page(
      Object.entries(mock.objects),
      searchParams.get('continuation-token'),
    );
    const contents = entries.map(([Key, digest]) => xml({ Contents: { Key, ETag: `"${digest}"` } }));
    return `<ListBucketResult>${contents.join('')}${xml({ NextContinuationToken })}</ListBucketResult>`;
  }
  const server = createServer(async (request, response) => {
    try {
      response.end(answer(request.method, new URL(request.url, mock.url), await text(request)));
    } catch ({ message }) {
      response
        .writeHead(400)
        .end(xml({ ErrorResponse: { Error: { Code: 'ValidationError', Message: message } } }));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(mock, { url: `http://127.0.0.1:${server.address().port}` });
}
