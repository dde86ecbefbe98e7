// React picks its build as it loads. The programs that tests start must not inherit that choice.
import { createRequire } from 'node:module';

const { NODE_ENV } = process.env;
process.env.NODE_ENV = 'production';
for (const name of ['react', 'react/jsx-runtime', 'react-reconciler']) createRequire(import.meta.url)(name);
process.env.NODE_ENV = NODE_ENV;
