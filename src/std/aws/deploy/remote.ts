import type { Stack } from '@aws-sdk/client-cloudformation';
import type { Aws } from './aws.ts';
import { poll } from './events.ts';
import { Failure } from './failure.ts';
import type { Template, Version } from './template.ts';

/** A stack as it is in AWS. One that is `broken` failed to create, and can only be deleted. */
export interface Remote extends Version {
  state: 'absent' | 'broken' | 'ready';
  id?: string;
  outputs: Record<string, string>;
}

const BROKEN = ['ROLLBACK_COMPLETE', 'ROLLBACK_FAILED', 'CREATE_FAILED'];

async function describe(aws: Aws, name: string): Promise<Stack | undefined> {
  try {
    const [stack] = (await aws.cloudFormation.describeStacks({ StackName: name })).Stacks ?? [];
    // A change set that was never executed leaves a stack of no resources, which a new one can fill.
    return ['REVIEW_IN_PROGRESS', 'DELETE_COMPLETE'].includes(stack?.StackStatus ?? '') ? undefined : stack;
  } catch (error) {
    if (/^Stack .*does not exist/.test((error as Error).message)) return undefined;
    throw error;
  }
}

/** Waits for an operation that is under way, such as that of an interrupted deployment. */
function settled(aws: Aws, name: string): Promise<[Stack | undefined]> {
  let isAnnounced = false;
  return poll(async () => {
    const stack = await describe(aws, name);
    if (!stack?.StackStatus?.endsWith('IN_PROGRESS')) return [stack];
    if (!isAnnounced) console.log(`  Waiting for ${name}, which is in ${stack.StackStatus}.`);
    isAnnounced = true;
    return undefined;
  });
}

function parse(body: string | undefined): Template {
  try {
    return JSON.parse(body!);
  } catch {
    // YAML, so not one of hira's.
    return {};
  }
}

export function outputsOf(stack: Stack | undefined): Remote['outputs'] {
  return Object.fromEntries(
    stack?.Outputs?.map(({ OutputKey, OutputValue }) => [OutputKey, OutputValue]) ?? [],
  );
}

/** The name or id that AWS has given a resource of a stack. */
export async function physicalId(aws: Aws, stack: string, id: string): Promise<string> {
  let NextToken: string | undefined;
  do {
    const page = await aws.cloudFormation.listStackResources({ StackName: stack, NextToken });
    const found = page.StackResourceSummaries?.find(({ LogicalResourceId }) => LogicalResourceId === id);
    if (found?.PhysicalResourceId) return found.PhysicalResourceId;
    NextToken = page.NextToken;
  } while (NextToken);
  throw new Failure(`The stack ${stack} has no resource ${id}.`);
}

/** It only reads. */
export async function readRemote(aws: Aws, name: string): Promise<Remote> {
  const [stack] = await settled(aws, name);
  if (!stack) return { state: 'absent', template: {}, parameters: {}, outputs: {} };
  const { StackId: id, StackStatus: status = '', Parameters = [] } = stack;
  const template = parse((await aws.cloudFormation.getTemplate({ StackName: id })).TemplateBody);
  if (!template.Metadata?.Hira)
    throw new Failure(
      `A stack named ${name} exists in ${aws.region}, and hira did not make it. Give yours another name.`,
    );
  if (BROKEN.includes(status)) return { state: 'broken', id, template: {}, parameters: {}, outputs: {} };
  if (status.endsWith('FAILED')) {
    const remedy = status === 'DELETE_FAILED' ? 'Finish deleting it' : 'Complete its rollback';
    throw new Failure(
      `The stack ${name} is in ${status}. ${remedy} in the CloudFormation console, then deploy again.`,
    );
  }
  const parameters = Object.fromEntries(
    Parameters.map(({ ParameterKey, ParameterValue }) => [ParameterKey, ParameterValue]),
  );
  return { state: 'ready', id, template, parameters, outputs: outputsOf(stack) };
}
