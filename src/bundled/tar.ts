export { extract, type Extract, type Header } from 'tar-stream';
