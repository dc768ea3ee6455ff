export const alias = {
  // Under Node, unicode-properties (used by fontkit) reads a table from beside its own file, which a bundle leaves
  // behind. Its other variant holds the table in its code.
  '#binary-trie': './binaryTrie.browser.js',
};
