export { deployer as renamed, site } from './infra';
