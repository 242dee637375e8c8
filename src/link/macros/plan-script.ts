import type { MacroUse } from '../../parse/macros/uses.ts';
import type { CallSite, Script } from '../../sandbox/job.ts';
import type { Constant, Slot, Snippet } from '../../split/macros/arguments.ts';
import type { MacroRoot } from '../../split/macros/root.ts';
import { generatedScript } from '../generated-script.ts';
import type { ChainStep, Linker } from '../linker.ts';
import { Splicer } from '../splicer.ts';

const quote = JSON.stringify;

/** The script that runs a file's calls. It holds no position, so an edit elsewhere in the file leaves it as it is. */
export function planScript(linker: Linker, root: MacroRoot, steps: ChainStep[]): Script {
  const indexes = new Map<MacroUse, number>(root.calls.map(({ use }, index) => [use, index]));
  const valueOf = (slot: Slot): string => {
    if ('use' in slot) return `$hira.result(${indexes.get(slot.use)})`;
    return 'code' in slot ? `(${slot.code})` : `$hira.constant(${slot.constant.index})[${quote(slot.name)}]`;
  };
  const codeOf = (snippet: Snippet): string => {
    const splicer = new Splicer(snippet.text);
    const replacements = snippet.slots.map((slot) => {
      const value = valueOf(slot);
      return { ...slot, text: slot.shorthand ? `[${quote(slot.shorthand)}]: ${value}` : value };
    });
    splicer.copy(snippet, replacements);
    return splicer.text;
  };
  const constantOf = ({ declared: { file, node, binding }, names, snippet }: Constant): string => {
    if (!snippet) {
      const json = `JSON.parse(${quote(linker.sources.get(file).text)})`;
      return `() => { const json = ${json}; return { ...json, default: json }; }`;
    }
    if (!binding) return `($hira) => ({ default: (${codeOf(snippet)}) })`;
    const declaration = `${node!.type === 'VariableDeclarator' ? 'const ' : ''}${codeOf(snippet)}`;
    return `($hira) => { ${declaration}; return { ${names.join(', ')} }; }`;
  };
  const calls = root.calls.map(({ use, args, refusal }, index) => {
    const { path, label, call } = use.asCall ?? use;
    const { linked, call: target } = steps[index];
    const fields = `entry: ${quote(linked.module.key)}, index: ${target!.exportIndex}, path: ${quote(path)}, label: ${quote(label)}${use.asCall ? ', mayBeBuiltIn: true' : ''}`;
    // A sequence is an argument only in parentheses, which are outside its span.
    const list = args.map(codeOf).map((code) => (code.startsWith('...') ? code : `(${code})`));
    const code =
      call?.type === 'TaggedTemplateExpression' ? `$hira.list${codeOf(args[0])}` : `[${list.join(', ')}]`;
    return `{ ${fields}${call && !refusal ? `, args: ($hira) => ${code}` : ''} }`;
  });
  const constants = root.constants.map(constantOf);
  const written = `hira.expand({\nfile: ${quote(root.file)},\nconstants: [${constants.join(',\n')}],\ncalls: [${calls.join(',\n')}],\n});`;
  return generatedScript(root.hasTypes ? linker.oxc().stripTypes(written, 'calls.ts') : written);
}

/** Where each call is, for `this.loc`. */
export function callSitesOf({ calls }: MacroRoot): CallSite[] {
  return calls.map(({ use }) => {
    const { start, end } = ((use.asCall ?? use).call ?? use.node).loc!;
    return {
      start: { line: start.line, column: start.column + 1 },
      end: { line: end.line, column: end.column + 1 },
    };
  });
}
