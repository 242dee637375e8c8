import { config } from './site.js';

config();
