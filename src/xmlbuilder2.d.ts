declare module 'xmlbuilder2/lib/xmlbuilder2.min.js' {
  const builder: unknown;
  export default builder;
}
