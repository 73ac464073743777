export { default as measure } from 'fast-string-truncated-width';
