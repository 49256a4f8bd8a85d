// A webpack loader that empties one of Univer's hyphenation dictionaries. There are 77, of 4 MB in all, and a
// spreadsheet does not hyphenate. A dictionary is its levels, its patterns as JSON, and its exceptions.
export default function withoutPatterns(source) {
  const [, name] = /export \{ (\w+) \};\s*$/.exec(source) ?? [];
  return name ? `export const ${name} = ["", "{}", []];` : source;
}
