import type { Target } from './target.ts';

type Test = (file: string) => boolean;

/** Rspack asks a rule's condition again for each import of a file. In a build the answer holds. */
export function oncePerFile({ watching }: Pick<Target, 'watching'>, test: Test): Test {
  if (watching) return test;
  const answers = new Map<string, boolean>();
  return (file) => {
    const answer = answers.get(file) ?? test(file);
    answers.set(file, answer);
    return answer;
  };
}
