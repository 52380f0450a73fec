"""Reads LaTeX a line at a time."""

import re
import unicodedata
from typing import NamedTuple

from lm.text.formats.latex import commands, shorthands
from lm.text.formats.latex.commands import BLOCK, DEFINED, INLINE, NOTE, OPTION, SKIPPED
from lm.text.formats.latex.shorthands import Shorthands
from lm.text.formats.prose import FRAGMENT, HEADING, Builder

_DEEPEST = 32
_BALANCED = r"(?:\\.|[^{}\\]|\{(?:\\.|[^{}\\]|\{[^{}]{0,200}+\}){0,300}+\}){0,400}+"
_TOKEN = re.compile(
    r"(?=[\\%{}\]$&~`'|_])(?:"
    r"""\\(?P<accent>[`'^~=."]|[uvHrdckb](?![A-Za-z])) ?"""
    r"(?:\{(?P<braced>\\[ij] ?|[A-Za-z])\}|(?P<bare>\\[ij]\b ?|[A-Za-z]))"
    r"|(?P<code>\\(?:verb|Verb|lstinline|mintinline|url|path|nolinkurl)\b\*?(?:\[[^\]]{0,200}\])?"
    r"(?:(?<=mintinline)\{\w+\}|(?<=\])\{\w+\}(?=[{|]))?"
    rf"(?:\{{{_BALANCED}\}}|(?P<bar>[^\s{{])(?:(?!(?P=bar)).){{0,500}}+(?P=bar))|\|[^|]{{1,200}}\|)"
    r"|(?P<address>\\href\{[^{}]{0,2000}\})"
    r"|(?P<alias>\\let\s*\\[A-Za-z@]+\s*=?\s*\\[A-Za-z@]+)"
    r"|(?P<definition>\\[egx]?def\s*\\[^{%]{1,200})"
    r"|\\(?P<edge>begin|end)\s*\{(?P<environment>[^{}*]{1,60})\*?\}"
    r"|\\(?P<command>[A-Za-z][A-Za-z@]*|.|$)"
    r"|(?P<special>\$\$|``|''|_{3,}|[%{}\]$&~`]))"
)
_IN_ARGUMENT = re.compile(r"\\.|[%{}\]]")
_SPACES = re.compile(r"\s*")
#: What may come between a command and its arguments: a star, an overlay of Beamer's, a rule's trimming.
_MODIFIER = re.compile(r"\*?(?:<[^<>\s]{1,30}>|\([lr]{1,2}\))?")
_OPTION = re.compile(rf"\[(?:\\.|[^\[\]{{}}\\]|\{{{_BALANCED}\}}){{0,400}}+\]")
_ARGUMENT = re.compile(rf"\{{{_BALANCED}\}}")
_WORDS = re.compile(r"(?<![\\\w])[^\W\d_]{2,},? [^\W\d_]+,? [^\W\d_]{2}")
_UNIT = r" ?(?:true)?(?:pt|pc|in|cm|mm|em|ex|bp|sp|mu|fil{1,3})\b"
_LENGTH = rf"[-+]?(?:[\d.,]{{1,12}}{_UNIT}|[\d.]{{0,12}}\\[a-z]{{1,12}}(?:skip|width|height)\b)"
_ASSIGNMENT = re.compile(rf" ?= ?(?:{_LENGTH}|-?\d+|\\\w+)|(?<=skip|kern) ?{_LENGTH}|{_LENGTH}")
_STRETCH = re.compile(rf"(?: ?(?:plus|minus) ?{_LENGTH})*")
#: Arguments that go on in the next line, and are no prose.
_SETTINGS = re.compile(r"\[|\{ ?[\w-]{1,30} ?=")
_KEY = re.compile(r"\s*+[a-z][\w/-]{0,30}(?: [a-z]{1,20})? ?=")
_ONE_COMMAND = re.compile(r"\\(?:[A-Za-z@]+|.)")
#: Even an argument or a stretch of code that was left open ends at one of these.
_FRESH_START = re.compile(r"\\(?:begin\{document\}|(?:chapter|section)\*?\{[A-Z])")
_ITEM = re.compile(r"\s*\\item\b")
_INCLUSION = re.compile(
    r"\\(?:(?:input|include|(?P<subfile>subfile(?:include)?))|(?:sub)?import\*?\s*\{(?P<folder>[^{}%]{0,300})\})"
    r"\s*\{(?P<braced>[^{}%]{1,300})\}"
    r'|\\input\s++(?P<bare>"[^"\n]{1,300}"|[^\s{}%\\]{1,300})'
)
_FORMULAE = {"$": "$", "(": "\\)", "$$": "$$", "[": "\\]"}
_CODE_UNTIL = {"iffalse": "\\fi", "makeatletter": "\\makeatother", "ExplSyntaxOn": "\\ExplSyntaxOff"}
_CHARACTERS = {"~": " ", "``": "“", "''": "”", "`": "‘"}


class Group(NamedTuple):
    """An open pair of braces or brackets: its letter of a signature, and the letters of the arguments to follow."""

    kind: str
    rest: str = ""
    closer: str = "}"
    #: For one that is passed over: how many braces are open inside it.
    depth: int = 0


class Inclusion(NamedTuple):
    """A command that includes a file: the file's name as written, and the command's span."""

    name: str
    start: int
    end: int
    #: Whether the names in that file count from its own folder.
    changes_folder: bool


class LatexContext(NamedTuple):
    """What is open at the end of a line."""

    #: What ends the open formula or listing, and which of the two it is. A blank line ends a formula too.
    until: str = ""
    listing: bool = False
    groups: tuple[Group, ...] = ()
    #: The letters of the arguments that the last command has yet to get.
    awaited: str = ""
    preamble: bool = False
    #: Whether the next paragraph need be no sentence.
    fragment: bool = False
    shorthands: Shorthands = ()

    @property
    def defining(self) -> bool:
        return bool(self.groups) and self.groups[-1].kind == DEFINED

    def after_blank_line(self) -> "LatexContext":
        """A paragraph's end closes all but listings and definitions, so that a lost brace or dollar hides little."""
        if self.listing or not (self.until or self.groups or self.awaited):
            return self
        defining = tuple(group for group in self.groups if group.kind == DEFINED)
        return LatexContext(groups=defining, preamble=self.preamble, fragment=self.fragment, shorthands=self.shorthands)


class LatexWalker:
    """Reads lines of LaTeX into `out`. Without `out` it only tracks what is open."""

    def __init__(self, source: str, open: LatexContext, out: Builder | None = None) -> None:
        self._source, self._out = source, out
        self._until, self._listing, self._groups, self._awaited, self._preamble, self._fragment, self._known = open
        self._meanings = shorthands.meanings(self._known)
        self._end = 0
        self.saw_heading = False
        self.inclusions: list[Inclusion] = []

    @property
    def open(self) -> LatexContext:
        return LatexContext(
            self._until, self._listing, self._groups, self._awaited, self._preamble, self._fragment, self._known
        )

    def walk(self, at: int, end: int) -> None:
        """Go through one line. Each step returns where the next begins, which after a comment is beyond the end."""
        self._end = end
        if self._until[:5] != "\\end{" and _FRESH_START.match(self._source, at, end):
            self._until, self._listing, self._groups, self._awaited = "", False, (), ""
        if self._until and not self._listing and _ITEM.match(self._source, at, end):
            self._until = ""  # What was taken for a formula's shorthand began a list.
        if self._groups and not self._until and _KEY.match(self._source, at, end):
            self._skip_group()
        while at < end:
            if self._until:
                at = self._in_formula_or_listing(at)
            elif self._skipping:
                at = self._in_skipped(at)
            elif self._awaited:
                at = self._argument(at)
            elif token := _TOKEN.search(self._source, at, end):
                self._text(at, token.start())
                at = self._token(token)
            else:
                self._text(at, end)
                at = end
        if at == end < len(self._source) and (out := self._reader()) and not self._awaited:
            out.put("\n", end, end + 1)

    @property
    def _skipping(self) -> bool:
        return bool(self._groups) and self._groups[-1].kind in (SKIPPED, DEFINED)

    def _reader(self) -> Builder | None:
        """The builder, if there is prose here."""
        silent = self._until or self._skipping or (self._preamble and all(g.kind == INLINE for g in self._groups))
        return None if silent else self._out

    def _writer(self) -> Builder | None:
        """As `_reader`, for something that begins a paragraph if none is under way."""
        out, fragment, self._fragment = self._reader(), self._fragment, False
        if out and fragment and out.empty and not out.level:
            out.role = FRAGMENT
        return out

    def _text(self, start: int, end: int) -> None:
        if start < end and (out := self._reader() if self._source[start:end].isspace() else self._writer()):
            out.copy(start, end)

    def _stand_in(self, start: int, end: int) -> None:
        if out := self._writer():
            out.stand_in(start, end)

    def _break(self, fragment: bool = True) -> None:
        self._fragment = fragment
        if self._out and not any(group.kind.isdigit() for group in self._groups):
            self._out.end()

    def _in_formula_or_listing(self, at: int) -> int:
        if self._listing:
            match = re.compile(rf"{re.escape(self._until)}(?![A-Za-z])\*?\}}?").search(self._source, at, self._end)
        else:
            ends = shorthands.closers(self._known, self._until)
            match = next((found for found in ends.finditer(self._source, at, self._end) if found[1]), None)
        if not match:
            return self._end
        if self._listing:
            self._fragment = True
        elif self._out:
            self._out.stretch(match.end())
            if self._until not in ("$", "\\)"):
                self._out.break_line(match.end())
        self._fragment |= self._until not in ("$", "\\)")
        self._until, self._listing = "", False
        return match.end()

    def _in_skipped(self, at: int) -> int:
        group = self._groups[-1]
        depth = group.depth
        for match in _IN_ARGUMENT.finditer(self._source, at, self._end):
            if match[0] == "%":
                break
            if not depth and match[0] in (group.closer, "}"):
                self._close(match.end())
                return match.end() if group.rest else self._pass_options(match.end())
            depth += (match[0] == "{") - (match[0] == "}")
        self._groups = (*self._groups[:-1], group._replace(depth=depth))
        return self._end + 1

    def _argument(self, start: int) -> int:
        at = _SPACES.match(self._source, start, self._end).end()  # type: ignore[union-attr]
        if at == self._end and self._awaited != OPTION:
            return at
        first, signature = self._source[at : at + 1], self._awaited
        needed = signature.removeprefix(OPTION)
        if first == "%" and needed:
            return self._end + 1
        self._awaited = ""
        if first == "[":
            self._begin(Group(SKIPPED if needed == signature else BLOCK, needed, "]"))
        elif first == "{" and needed:
            self._begin(Group(needed[0], needed[1:]))
        elif needed[:1] == SKIPPED and (name := _ONE_COMMAND.match(self._source, at, self._end)):
            self._awaited = needed[1:]  # As in \setlength\parskip{0pt}.
            return name.end()
        else:
            return start
        return at + 1

    def _begin(self, group: Group) -> None:
        if len(self._groups) >= _DEEPEST:
            return
        if group.kind.isdigit():
            self.saw_heading, self._preamble = True, False
        if self._out and (group.kind in (NOTE, BLOCK) or group.kind.isdigit()):
            self._out.interrupt(HEADING if group.kind.isdigit() else FRAGMENT)
            self._out.level = int(group.kind) if group.kind.isdigit() else 0
        self._groups += (group,)

    def _skip_group(self) -> None:
        """The rest of a plain pair of braces has turned out to be no prose."""
        if self._groups[-1].kind == INLINE:
            self._groups = (*self._groups[:-1], self._groups[-1]._replace(kind=SKIPPED))

    def _close(self, end: int) -> None:
        group, self._groups = self._groups[-1], self._groups[:-1]
        self._awaited = group.rest
        if self._out and group.kind == SKIPPED:
            self._out.stretch(end)
        elif self._out and group.kind not in (INLINE, DEFINED):
            self._out.resume()
        # A paragraph after a heading or a caption starts afresh. One after an item's label does not.
        if group.kind == BLOCK or group.kind.isdigit():
            self._fragment = group.closer == "]"

    def _token(self, token: re.Match[str]) -> int:
        start, end = token.span()
        if token["special"]:
            return self._special(token["special"], start, end)
        if token["command"] is not None:
            return self._command(token["command"], start, end)
        if token["edge"]:
            return self._environment(token["environment"], token["edge"] == "begin", start, end)
        if token["accent"] and (out := self._writer()):
            letter = (token["braced"] or token["bare"]).strip("\\ ")
            out.spell(unicodedata.normalize("NFC", letter + commands.ACCENTS[token["accent"]]), start, end)
        elif token["code"]:
            self._stand_in(start, end)
        elif token["definition"]:
            self._awaited = DEFINED
        return end

    def _special(self, special: str, start: int, end: int) -> int:
        if special == "%":
            # Like TeX, read on as if the line end were not there. But a comment between words does not join them.
            if self._source[start - 1 : start].isalnum() and (out := self._reader()):
                out.put(" ", start, start)
            return self._end + 1
        if special == "{":
            self._begin(Group(INLINE))
        elif self._groups and special in (self._groups[-1].closer, "}"):
            self._close(end)
        elif special in _FORMULAE:
            self._stand_in(start, end)
            self._until = _FORMULAE[special]
        elif special == "&":
            if self._out and not self._out.level:
                self._out.role = FRAGMENT
            self._break()
        elif special != "}" and (out := self._writer()):
            out.put(_CHARACTERS.get(special, special), start, end)
        return end

    def _environment(self, name: str, begins: bool, start: int, end: int) -> int:
        like = self._meanings.get(f"{{{name}}}", name)
        if begins and (commands.FORMULA.fullmatch(name) or commands.FORMULA.fullmatch(like)):
            self._stand_in(start, end)
            self._until = f"\\end{{{name}"
            return end
        self._break(fragment=name not in ("document", "abstract"))
        self._preamble &= name != "document"
        if not begins:
            return end
        if commands.LISTING.fullmatch(name) or commands.LISTING.fullmatch(like):
            self._until, self._listing = f"\\end{{{name}", True
        elif name in commands.ENVIRONMENTS:
            self._awaited = commands.ENVIRONMENTS[name]
        else:
            end = self._pass_options(self._pass(_MODIFIER, end))
            if self._source.startswith("[", end):
                self._begin(Group(SKIPPED, closer="]"))
                return end + 1
            if name == "frame" and self._source.startswith("{", end):
                self._awaited = BLOCK * 2
                return end
            return self._pass_arguments(end)
        return end

    def _command(self, name: str, start: int, end: int) -> int:
        if name in commands.SYMBOLS or name in commands.LETTERS:
            if name in commands.LETTERS:
                end += 2 if self._source.startswith("{}", end) else self._source.startswith(" ", end)
            if out := self._writer():
                out.put(commands.LETTERS.get(name) or commands.SYMBOLS[name], start, end)
            return end
        if name in _FORMULAE:
            return self._special(name, start, end)
        if (meaning := self._meanings.get(name)) and not self._preamble:
            return self._shorthand(meaning, start, end)
        if name in _CODE_UNTIL:
            self._until, self._listing = _CODE_UNTIL[name], True
            return end
        if inclusion := _INCLUSION.match(self._source, start, self._end):
            return self._include(inclusion)
        end = self._pass(_MODIFIER, end)
        if name in ("tt", "ttfamily") and self._groups:
            self._stand_in(start, end)
            self._skip_group()
            return end
        known = commands.CommandSyntax(commands.LINE_BREAK, "") if name == "\\" else commands.COMMANDS.get(name)
        if known is None:
            return self._unknown(start, end)
        self._leave(known.leaves, start, end)
        self._preamble |= name in ("documentclass", "documentstyle")
        self._awaited = known.signature
        return end if known.signature else self._pass_options(end)

    def _shorthand(self, meaning: str, start: int, end: int) -> int:
        if meaning == shorthands.FORMULA:
            while match := _ARGUMENT.match(self._source, self._pass_options(end), self._end):
                end = match.end()
            self._stand_in(start, end)
            self._awaited = SKIPPED * self._source.startswith("{", end)
        elif meaning.endswith("}"):
            return self._environment(meaning[:-1].partition("{")[2], meaning.startswith("\\begin"), start, end)
        elif meaning != "\\]":
            return self._special(meaning.lstrip("\\"), start, end)
        return end

    def _include(self, match: re.Match[str]) -> int:
        name = (match["braced"] or match["bare"]).replace('"', "").strip()
        if match["folder"]:
            name = f"{match['folder'].rstrip('/')}/{name}"
        self.inclusions.append(Inclusion(name, *match.span(), bool(match["subfile"] or match["folder"])))
        self._break()
        return match.end()

    def _leave(self, what: str, start: int, end: int) -> None:
        if what == commands.BREAK:
            self._break()
        elif what == commands.NAME:
            self._stand_in(start, end)
        elif what == commands.CITATION and (out := self._writer()):
            out.cite(start, end)
        elif what == commands.SPACE and (out := self._reader()):
            out.put(" ", end, end)
        elif what == commands.LINE_BREAK and (out := self._reader()):
            out.break_line(end)
        elif out := self._reader():
            out.omit()

    def _unknown(self, start: int, end: int) -> int:
        """Read an unknown command and its arguments as a stand-in, except for an argument that looks like prose."""
        if self._preamble:
            end = self._pass_options(end)
            self._awaited = DEFINED * self._source.startswith("{", end)
            return end
        if setting := _ASSIGNMENT.match(self._source, end, self._end):
            return self._pass(_STRETCH, setting.end())
        last = self._pass_arguments(end)
        if _SETTINGS.match(self._source, last, self._end):
            self._awaited = SKIPPED
        elif not self._source.startswith("{", last):
            self._stand_in(start, last)
        elif last > end:  # Prose after a key or a name is more often a remark than a part of the sentence.
            self._awaited = NOTE
        return last

    def _pass(self, pattern: re.Pattern[str], at: int) -> int:
        match = pattern.match(self._source, at, self._end)
        return match.end() if match else at

    def _pass_options(self, at: int) -> int:
        while match := _OPTION.match(self._source, at, self._end):
            at = match.end()
        return at

    def _pass_arguments(self, at: int) -> int:
        """Go past the arguments that end on this line and do not look like prose."""
        while match := _ARGUMENT.match(self._source, at := self._pass_options(at), self._end):
            if _WORDS.search(match[0]) and "=" not in match[0].partition(" ")[0]:
                break
            at = match.end()
        return at
