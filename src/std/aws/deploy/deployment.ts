import { connect, requireSdk } from './aws.ts';
import { explain, Failure } from './failure.ts';
import { type Options, parseOptions, USAGE } from './options.ts';
import { listSite } from './site-files.ts';
import { type Site, syncSite } from './site.ts';
import { type Code, deployStack } from './stack.ts';
import { checkLimits, type Template } from './template.ts';

function exitWith(error: unknown): never {
  console.error(explain(error));
  // Statements that other modules put after the deployment must not run.
  process.exit(error instanceof Failure ? error.exitCode : 1);
}

/** The `deploy` runtime. Components add to it, and then it runs. This folder never enters the sandbox. */
export class Deployment {
  readonly #options: Options;
  readonly #templates = new Map<string, Template>();
  readonly #functions: (Code & { stack: string })[] = [];
  readonly #sites: Site[] = [];

  constructor(args: string[]) {
    try {
      this.#options = parseOptions(args);
    } catch (error) {
      exitWith(error);
    }
    if (!this.#options.help) return;
    console.log(USAGE);
    process.exit(0);
  }

  addStack(name: string, template: string): void {
    this.#templates.set(name, JSON.parse(template));
  }

  addFunction(place: { stack: string; parameter: string }, code: string): void {
    this.#functions.push({ ...place, code });
  }

  addSite(site: Site): void {
    this.#sites.push(site);
  }

  run(): Promise<void> {
    return this.#deployAll().catch(exitWith);
  }

  async #deployAll(): Promise<void> {
    const { stacks, dryRun } = this.#options;
    const known = [...this.#templates.keys()].sort();
    const unknown = stacks.find((name) => !known.includes(name));
    if (unknown !== undefined)
      throw new Failure(`There is no stack "${unknown}". The stacks are: ${known.join(', ')}.`, 2);
    const names = stacks.length > 0 ? [...new Set(stacks)] : known;
    const sites = this.#sites.filter(({ stack }) => names.includes(stack));
    // All that can be known here is checked before anything changes there.
    requireSdk(sites.length > 0);
    for (const name of names) checkLimits(name, this.#templates.get(name)!);
    for (const { folder } of sites) listSite(folder);
    for (const name of names) await this.#deploy(name);
    if (dryRun) console.log('This was a dry run: nothing was changed.');
  }

  async #deploy(name: string): Promise<void> {
    const template = this.#templates.get(name)!;
    const isOwn = ({ stack }: { stack: string }): boolean => stack === name;
    const aws = await connect(template.Metadata?.Hira?.Region);
    console.log(`Stack ${name} in ${aws.region}`);
    const { outputs, template: deployed } = await deployStack(
      aws,
      this.#options,
      name,
      template,
      this.#functions.filter(isOwn),
    );
    for (const site of this.#sites.filter(isOwn))
      await syncSite(aws, this.#options, site, site.bucket in (deployed.Resources ?? {}));
    for (const key of Object.keys(outputs).sort()) console.log(`  ${key} = ${outputs[key]}`);
  }
}
