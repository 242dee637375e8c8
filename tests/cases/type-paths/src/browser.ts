import './missing.css';
export const width = window.innerWidth;
