/** A file that the bundler writes into the code, as a data URL. */
declare module '*?url&inline' {
  const url: string;
  export default url;
}
