// Each file of this folder is built as a bundle of its own, which is fetched when its format is first met.
export { Parser } from 'saxen';
