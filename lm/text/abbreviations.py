"""Abbreviations whose full stop does not, or need not, end a sentence. All in lower case, without the stop."""

#: These stand before the name or number that they belong to, so they never end a sentence.
LEADING = frozenset(
    "mr mrs ms mx dr prof messrs mme mlle rev fr hon pres gov sen gen col capt lt sgt maj adm cmdr cpl supt "
    "vs cf viz approx ca pp vol vols figs eq eqs ch chap sect ref refs tel attn incl excl esp resp".split()
)
#: These may end a sentence as well.
TRAILING = frozenset(
    "etc inc ltd co corp bros jr sr st mt ft ave blvd rd dept univ assn govt misc al ibid eds esq "
    "jan feb apr jun jul aug sep sept oct nov dec tue tues thu thur thurs fri "
    "oz lb lbs hr hrs min mins sec secs yr yrs sq tsp tbsp pt pts qt mph ext est pkg pg sp spp".split()
)
#: These are ordinary words too, and count as abbreviations only before a number ("No. 5").
BEFORE_NUMBER = frozenset("no nos fig art mar op para tab ver".split())
#: With a capital, these open a sentence far more often than they continue a name.
OPENERS = frozenset(
    "a an the this that these those it its he she we they i you his her our their my there but and so yet "
    "however in on at as if when while what why how who for after before then now some many most please thanks".split()
)
