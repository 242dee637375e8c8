import { expect, onTestFinished, test } from 'vitest';
import { buildExample, copyExample, startRpcServer } from '../helpers/examples.js';
import { run } from '../helpers/packed.js';

const MORE_TYPES = `
export interface Tree { 'a "key"': 'it\\'s\\n' | true; children?: Tree[]; counts: Record<string, number> }`;
const MORE_FUNCTIONS = `
export function pass(from: Tree | null = null, self: string): { from: Tree | null; self: string } {
  return { from, self };
}`;
const SCRIPT = `
import sys, typing
sys.path.insert(0, "hira-gen")
import client
api = client.Client(sys.argv[1])
tree = {'a "key"': "it's\\n", "counts": {"é": 1}, "children": [{'a "key"': True, "counts": {}}]}
print(api.pass_(from_=tree, self_="\\u2028😀") == {"from": tree, "self": "\\u2028😀"})
print(api.pass_(self_=""), api.find_task(id=999))
print(sorted(client.Tree.__optional_keys__), typing.get_type_hints(client.Tree)['a "key"'] is not None)
try:
    api.list_tasks(done=None)
except client.RpcError as error:
    print(error.status, error)
`;

test('the Python client calls the RPC example', async () => {
  const project = copyExample('rpc', { 'more.py': SCRIPT });
  project.write({
    'src/types.ts': project.read('src/types.ts') + MORE_TYPES,
    'src/tasks.ts': project.read('src/tasks.ts') + MORE_FUNCTIONS,
  });
  await buildExample(project);
  const server = await startRpcServer(project);
  onTestFinished(server.stop);
  const env = { PORT: server.port, no_proxy: '127.0.0.1', PYTHONUTF8: '1' };
  const python = (...args) => run(project.root, 'python3', args, { env }).stdout;

  expect(python('demo.py')).toBe("['Water the ferns']\n404 There is no task 999\n");
  expect(python('more.py', server.url).split('\n')).toEqual([
    'True',
    "{'from': None, 'self': ''} None",
    "['children'] True",
    '400 listTasks.done: expected boolean',
    '',
  ]);
});
