"""Parsers that search: undo, copies, ties and optima."""

import copy
import itertools
import random
import runpy
from pathlib import Path

import pytest

import lzrr
from lzrr import Copy, Literal


def word(generator):
    return bytes(generator.choices(b"aab", k=generator.randrange(1, 30)))


def state_of(partial, length):
    sources = [partial.source(at) for at in range(length)]
    lengths = [partial.longest_from(at) for at in range(length)]
    return partial.phrases, partial.position, sources, lengths, list(partial.longest_phrases())


def scheme_state(scheme, length):
    return len(scheme), [(scheme.source(at), scheme.longest_at(at)) for at in range(length)]


class Pushes:
    builder, state = lzrr.PartialParse, staticmethod(state_of)

    @staticmethod
    def change(generator, index, partial, phrases):
        if partial.is_complete():
            return phrases
        source = generator.randrange(len(index))
        length = generator.randint(0, partial.longest_from(source))
        phrase = Copy(source, length) if length else Literal(index.text[partial.position])
        partial.push(phrase)
        return (*phrases, phrase)

    @staticmethod
    def add(partial, phrase):
        partial.push(phrase)


class Placings:
    builder, state = lzrr.Scheme, staticmethod(scheme_state)

    @staticmethod
    def change(generator, index, scheme, copies):
        if copies and generator.random() < 0.35:
            start, removed = generator.choice(copies)
            assert scheme.remove(start) == removed
            return tuple(it for it in copies if it[0] != start)
        start, source = generator.choices(range(len(index)), k=2)
        if (length := generator.randint(0, scheme.longest_from(start, source))) == 0:
            return copies
        scheme.place(start, Copy(source, length))
        return (*copies, (start, Copy(source, length)))

    @staticmethod
    def add(scheme, placed):
        scheme.place(*placed)


@pytest.mark.parametrize("model", [Pushes, Placings])
@pytest.mark.parametrize("seed", range(20))
def test_any_history_equals_building_afresh(model, seed):
    generator = random.Random(seed)
    index = lzrr.Index(word(generator))
    # Each builder, with what it should hold, and its checkpoints with what it held at each.
    lives = [[model.builder(index), (), []]]
    for _ in range(60):
        life = generator.choice(lives)
        builder, held, marks = life
        action = generator.choice(["change"] * 5 + ["mark", "mark", "back", "forget", "copy"])
        if action == "change":
            life[1] = model.change(generator, index, builder, held)
        elif action == "mark":
            marks.append((builder.checkpoint(), held))
        elif action == "copy" and len(lives) < 3:
            lives.append([generator.choice([copy.copy, copy.deepcopy])(builder), held, []])
        elif action == "forget" and marks:
            del marks[generator.randrange(len(marks))]
        elif action == "back" and marks:
            del marks[generator.randrange(len(marks)) + 1 :]
            builder.roll_back(marks[-1][0])
            life[1] = marks[-1][1]
        for builder, held, _ in lives:
            fresh = model.builder(index)
            for it in held:
                model.add(fresh, it)
            assert model.state(builder, len(index)) == model.state(fresh, len(index))
    for builder, _, _ in lives:
        builder.finish().verify(index.text)


@pytest.mark.parametrize("seed", range(10))
def test_the_ties_are_the_longest_valid_phrases_in_the_walks_order(seed):
    generator = random.Random(seed)
    index = lzrr.Index(word(generator))
    partial = lzrr.PartialParse(index)
    while not partial.is_complete():
        at, mark, ties = partial.position, partial.checkpoint(), []
        valid = [Copy(it.source, partial.longest_from(it.source)) for it in index.candidates(at)]
        longest = max((it.length for it in valid), default=0)
        for phrase in partial.longest_phrases():
            ties.append(phrase)
            partial.push(phrase)
            partial.roll_back(mark)
        expected = [it for it in valid if it.length == longest > 0]
        assert ties == (expected or [Literal(index.text[at])])
        partial.push(generator.choice(ties))
    assert list(partial.longest_phrases()) == []


def test_a_wrong_step_back_is_an_error_and_changes_nothing():
    partial = lzrr.PartialParse(lzrr.Index("abXabYab"))
    start, ties = partial.checkpoint(), partial.longest_phrases()
    partial.push(next(ties))
    with pytest.raises(ValueError, match="has changed"):
        next(ties)
    stale = partial.checkpoint()
    partial.roll_back(start)
    partial.push(next(ties))
    for builder, mark in (partial, stale), (copy.copy(partial), start):
        with pytest.raises(ValueError, match="stale or foreign"):
            builder.roll_back(mark)
        assert builder.phrases == [Copy(3, 2)]
    with pytest.raises(ValueError, match="no copy starts"):
        lzrr.Scheme(lzrr.Index("aa")).remove(0)


def test_copies_and_ties_outlive_what_they_came_from():
    partial = lzrr.PartialParse(lzrr.Index("abXabYab"))
    state = copy.deepcopy({"partial": partial, "index": lzrr.Index("a")})
    ties = partial.longest_phrases()
    del partial
    lzrr.Index("something else in that memory")
    assert list(ties) == list(state["partial"].longest_phrases()) == [Copy(6, 2), Copy(3, 2)]


def is_attractor(text, positions):
    spans = list(itertools.combinations(range(len(text) + 1), 2))
    hit = {text[start:end] for start, end in spans if any(start <= at < end for at in positions)}
    return hit == {text[start:end] for start, end in spans}


@pytest.mark.parametrize("text", ["", "a", "banana", "abaababa", [3, -1, 3, 3]])
def test_every_smallest_attractor_is_listed(text):
    for size in itertools.count():
        sets = itertools.combinations(range(len(text)), size)
        if expected := [it for it in sets if is_attractor(tuple(text), it)]:
            break
    assert sorted(lzrr.smallest_attractors(text)) == expected


@pytest.mark.parametrize("text", ["", "aaaa", "abaababa", ["to", "be", "to", "be"]])
def test_the_smallest_parses_differ_in_their_cuts(text):
    parses, values = list(lzrr.smallest_parses(text)), lzrr.measure(text, "b,b_count")
    assert len({tuple(it.length for it in parse) for parse in parses}) == values["b_count"]
    assert [(len(it), it.decode()) for it in parses] == [(values["b"], text)] * values["b_count"]


def test_the_lists_are_lazy_and_say_when_they_are_cut_short():
    # Each run needs one position, which may be any of its eight: 8^12 attractors.
    text = "".join(letter * 8 + letter.upper() for letter in "abcdefghijkl")
    assert len(set(itertools.islice(lzrr.smallest_attractors(text), 3))) == 3
    with pytest.warns(UserWarning, match="there may be more"):
        list(lzrr.smallest_attractors(text, time=0.2))


def test_the_example_of_a_beam_search():
    example = Path(__file__).parent.parent / "examples/beam_search.py"
    beam = runpy.run_path(str(example))["beam"]
    for text in map(word, map(random.Random, range(30))):
        assert lzrr.parse(text, beam).decode() == text
    text = "bbcabcbabcbbcbaabbccb"
    assert len(lzrr.parse(text, beam)) < len(lzrr.parse(text))
