import numpy as np

from lifetab.linkage.vocabulary import Likeness, Vocabulary

WORDS = ["maryam", "mariam", "m", "mary", "hossein", "حسین", "zahra"]


def test_a_remembered_likeness_is_the_one_that_a_large_vocabulary_measures(monkeypatch):
    small = Vocabulary(WORDS)
    monkeypatch.setattr("lifetab.linkage.vocabulary._MOST_WORDS_REMEMBERED", 3)
    large = Vocabulary(WORDS)
    for ones, others in np.random.default_rng(1).integers(len(WORDS), size=(5, 2, 30)):
        assert small.likeness(ones, others).tolist() == large.likeness(ones, others).tolist()
    assert small.likeness(np.zeros(5, int), np.array([0, 1, 2, 3, 6])).tolist() == [
        Likeness.EQUAL,
        Likeness.SLIP,
        Likeness.INITIAL,
        Likeness.PART,
        Likeness.NONE,
    ]
