// Ordering names by how much they resemble one that was not found.

/** Returns a name's pairs of adjacent characters, ignoring case, `-` and `_`. Its two ends count as characters. */
function bigramsOf(name: string): Set<string> {
  const padded = ` ${name.toLowerCase().replace(/[-_]/g, '')} `;
  const bigrams = new Set<string>();
  for (let end = 2; end <= padded.length; end++) bigrams.add(padded.slice(end - 2, end));
  return bigrams;
}

/**
 * Returns `candidates` with those that most resemble `name` first; ties keep their order. A candidate counts by the
 * closest of its spellings. The measure is the Dice coefficient of their bigrams, which takes linear time.
 */
export function closestFirst<T>(name: string, candidates: readonly T[], spellingsOf: (candidate: T) => string[]): T[] {
  const wanted = bigramsOf(name);
  const similarityOf = (spelling: string): number => {
    const bigrams = [...bigramsOf(spelling)];
    return (2 * bigrams.filter((bigram) => wanted.has(bigram)).length) / (bigrams.length + wanted.size);
  };
  return candidates
    .map((candidate) => ({ candidate, similarity: Math.max(...spellingsOf(candidate).map(similarityOf)) }))
    .sort((a, b) => b.similarity - a.similarity)
    .map(({ candidate }) => candidate);
}
