/** The modules that bring in libraries. Loading them only when a project needs them keeps start-up quick. */
/* eslint-disable @typescript-eslint/no-require-imports -- `import()` would make every caller asynchronous */
import type * as config from './config';
import type * as database from './database';
import type * as sources from './sources';

export const configModule = () => require('./config') as typeof config;
export const databaseModule = () => require('./database') as typeof database;
export const sourcesModule = () => require('./sources') as typeof sources;
