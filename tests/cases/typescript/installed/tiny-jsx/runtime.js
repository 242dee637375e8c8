export const Fragment = ({ children }) => [children].flat().join('');
export function jsx(type, { children, ...rest }) {
  if (typeof type === 'function') return type({ children, ...rest });
  return `<${type}>${Fragment({ children })}</${type}>`;
}
export { jsx as jsxs };
