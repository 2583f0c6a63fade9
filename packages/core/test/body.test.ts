import { expect, test } from 'vitest';
import { bodyOf } from '../src/serve/body.ts';

test('a body is its text in UTF-8, at any length, and a later one leaves it alone', () => {
  const texts = [1, 8192, 349_525, 349_526].flatMap((length) =>
    ['a', 'é', '€', '😀', '\ud800'].map((unit) => unit.repeat(length).slice(0, length)),
  );
  const bodies = texts.map(bodyOf);
  const isRight = (text, index) => {
    const { data, encoding, length } = bodies[index];
    const sent = Buffer.from(data, encoding);
    return sent.equals(Buffer.from(text)) && sent.length === length;
  };
  expect(texts.map(isRight)).not.toContain(false);
});
