import { randomUUID } from 'node:crypto';
import type { DescribeChangeSetOutput, ResourceChange } from '@aws-sdk/client-cloudformation';
import type { Aws } from './aws.ts';
import { eventsSince, firstFailure, follow, poll } from './events.ts';
import { Failure } from './failure.ts';
import { confirm, type Options } from './options.ts';
import { outputsOf, type Remote } from './remote.ts';
import { type Change, compare, printChanges, printTemplate, type Version } from './template.ts';

export interface Target extends Version {
  name: string;
  /** Where the template was uploaded, if it is too large to send along. */
  url?: string;
}

const NO_CHANGES = /didn't contain changes|No updates are to be performed/;

function changeOf({ Action, Replacement, LogicalResourceId, ResourceType }: ResourceChange): Change {
  const modification =
    Replacement === 'True' ? 'replace' : Replacement === 'Conditional' ? 'may replace' : 'modify';
  const action = Action === 'Add' ? 'add' : Action === 'Remove' ? 'remove' : modification;
  return { action, id: LogicalResourceId!, type: ResourceType! };
}

/** What a change set would do, or nothing if CloudFormation finds it empty. */
async function changesOf(aws: Aws, name: string, ChangeSetName: string): Promise<Change[] | undefined> {
  const read = (NextToken?: string): Promise<DescribeChangeSetOutput> =>
    aws.cloudFormation.describeChangeSet({ ChangeSetName, NextToken });
  let page = await poll(async () => {
    const first = await read();
    return /PENDING|IN_PROGRESS/.test(first.Status!) ? undefined : first;
  });
  if (page.Status !== 'CREATE_COMPLETE') {
    if (NO_CHANGES.test(page.StatusReason ?? '')) return undefined;
    throw new Failure(`CloudFormation refused the changes to ${name}: ${page.StatusReason}`);
  }
  const all = [...(page.Changes ?? [])];
  while (page.NextToken) all.push(...((page = await read(page.NextToken)).Changes ?? []));
  return all.map((change) => changeOf(change.ResourceChange!));
}

async function clearBroken(
  aws: Aws,
  options: Options,
  { name, template }: Target,
  id: string,
): Promise<void> {
  console.log(`  ${name} failed to create earlier. ${firstFailure(await eventsSince(aws, id), template)}`);
  await confirm(options, `delete what is left of ${name} and create it again`);
  const events = await follow(aws, id, () => aws.cloudFormation.deleteStack({ StackName: id }));
  if (events.at(-1)!.ResourceStatus !== 'DELETE_COMPLETE')
    throw new Failure(`The stack ${name} could not be deleted.\n${firstFailure(events, template)}`);
}

/** Creates or updates a stack by way of a change set, and gives its outputs. */
export async function apply(
  aws: Aws,
  options: Options,
  remote: Remote,
  target: Target,
): Promise<Remote['outputs']> {
  const { cloudFormation } = aws;
  const { name, template, parameters, url } = target;
  if (remote.state === 'broken') await clearBroken(aws, options, target, remote.id!);
  const kind = remote.state === 'ready' ? 'UPDATE' : 'CREATE';
  const { Id: ChangeSetName, StackId } = await cloudFormation.createChangeSet({
    StackName: name,
    ChangeSetName: `hira-${randomUUID()}`,
    ChangeSetType: kind,
    ...(url ? { TemplateURL: url } : { TemplateBody: printTemplate(template) }),
    Parameters: Object.entries(parameters).map(([ParameterKey, ParameterValue]) => ({
      ParameterKey,
      ParameterValue,
    })),
    Capabilities: ['CAPABILITY_IAM', 'CAPABILITY_NAMED_IAM'],
  });
  const changes = await changesOf(aws, name, ChangeSetName!);
  let isWanted = false;
  try {
    if (!changes) {
      console.log('  No changes.');
      return remote.outputs;
    }
    // A change set leaves out what touches no resource, such as outputs.
    const isUnlisted = ({ id }: Change): boolean => !changes.some((change) => change.id === id);
    printChanges([...changes, ...compare(remote, target).filter(isUnlisted)]);
    const lost = changes.filter(({ action }) => action !== 'add' && action !== 'modify');
    if (lost.length > 0) await confirm(options, `delete or replace ${lost.map(({ id }) => id).join(', ')}`);
    isWanted = true;
  } finally {
    if (!isWanted) await cloudFormation.deleteChangeSet({ ChangeSetName });
  }
  const events = await follow(aws, StackId!, () => cloudFormation.executeChangeSet({ ChangeSetName }));
  const { ResourceStatus: status } = events.at(-1)!;
  if (status !== `${kind}_COMPLETE`)
    throw new Failure(`The stack ${name} ended in ${status}.\n${firstFailure(events, template)}`);
  return outputsOf((await cloudFormation.describeStacks({ StackName: StackId })).Stacks?.[0]);
}
