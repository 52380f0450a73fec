from lm.assist.english.bloom import BloomFilter
from lm.assist.models import builtin


def test_a_bloom_filter_holds_all_that_it_was_given():
    words = [f"word{number}" for number in range(500)]
    bloom = BloomFilter.of(words)
    assert all(word in bloom for word in words) and "other" not in bloom


def test_the_list_of_rare_words_claims_fewer_than_one_stranger_in_ten_thousand():
    rare = builtin.lexicon().rare
    assert "Thiruvananthapuram" in rare and "quodlibet" in rare
    assert sum(f"no word {number}" in rare for number in range(200_000)) < 20
