export { installPackagedExtension as default } from './installation.js';
