interface Answer {
  ask(): unknown;
  /** What the query returned. */
  given: string;
  /** What it would have returned when the latest wait ended, or else the same. */
  announced: string;
  /** What a wait that only polls compares with: the announcement counts once the application has queried again. */
  heeded: string;
}

/** What the application has been told of a surface, so that each change is news once. */
export class Answers {
  readonly #answers = new Map<string, Answer>();

  /** Answers a query, and remembers the answer. */
  give<T>(query: string, ask: () => T): T {
    const value = ask();
    const given = JSON.stringify(value);
    for (const other of this.#answers.values()) other.heeded = other.announced;
    this.#answers.set(query, { ask, given, announced: given, heeded: given });
    return value;
  }

  /** The last answer to a query, if there has been one. */
  recall<T>(query: string): T | undefined {
    const answer = this.#answers.get(query);
    return answer && JSON.parse(answer.given);
  }

  /** Gives a test of whether there is news since now. Before any query, all is news. */
  watch(isPoll: boolean): () => boolean {
    const known = [...this.#answers.values()].map(({ ask, heeded, announced }) => ({
      ask,
      text: isPoll ? heeded : announced,
    }));
    return () => !known.length || known.some(({ ask, text }) => JSON.stringify(ask()) !== text);
  }

  /** Notes that a wait has told the application of all changes so far. */
  announce(): void {
    for (const answer of this.#answers.values()) answer.announced = JSON.stringify(answer.ask());
  }
}
