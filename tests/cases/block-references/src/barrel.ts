export * from './blocks';
export * as pair from './pair';
