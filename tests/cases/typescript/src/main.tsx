/** @jsxImportSource tiny-jsx */
import data from './data.json';
import { Circle, Kind, Units } from './shapes';
import * as measure from './measure';

const late = (await import('./shapes')).Kind.Square as number;
const Item = ({ text }: { text: string }) => <li>{text}</li>;

export namespace report {
  'use hira';
  export const outputs = {
    html: <ul class="BUILD"><>{data.names.map((text) => <Item key={text} text={text} />)}</></ul>,
    kind: Kind[new Circle(2).kind] satisfies string,
    unit: Units.name(),
    late,
    ...measure.outputs,
  };
  export function config<T>(input: measure.Input): T | void {
    input.shape = new Circle(3)!;
  }
}

console.log(report.outputs);
