'use hira';
const mark = (value: unknown) => value;
@mark
class Thing {}
export const outputs = Thing.name;
