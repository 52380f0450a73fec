"""The code actions of a range: each finding's fixes, best first, and then the commands that dismiss it."""

from collections.abc import Iterator
from itertools import islice, takewhile

from lsprotocol import types

from app.servers.lsp.files import OpenFile
from app.session.lines import Place
from app.session.underlines import Spot
from lm.text.formats.edits import Edit
from lm.text.formats.safety import safe_edits

ADD_TO_DICTIONARY, ADD_TO_PROJECT = "trigrammar.addToDictionary", "trigrammar.addToProject"
IGNORE, DISABLE_RULE = "trigrammar.ignore", "trigrammar.disableRule"

#: A selection may hold a whole book. Only its first findings get actions.
_MOST_FINDINGS = 20
_MOST_FIXES = 5
_QUICK_FIX = types.CodeActionKind.QuickFix


class Actions:
    """They are built from our own findings, since some clients send diagnostics back with other columns.

    With `versioned`, an edit names the version of the text, so that the client refuses it for any other.
    """

    def __init__(self, file: OpenFile, versioned: bool) -> None:
        self._file, self._versioned = file, versioned
        self._lines, self._underlines = file.document.lines, file.document.underlines

    def within(self, range: types.Range, with_kinds: bool) -> list[types.CodeAction | types.Command]:
        """Commands go bare, which every client can read, unless the client wants only actions `with_kinds`."""
        spots = self._touching(self._file.place(range.start), self._file.place(range.end))
        source = "\n".join(self._lines.texts) if spots else ""
        actions: list[types.CodeAction | types.Command] = []
        for spot in spots:
            actions += self._fixes(spot, source)
            for each in self._commands(spot):
                actions.append(types.CodeAction(each.title, _QUICK_FIX, command=each) if with_kinds else each)
        return actions

    def _touching(self, first: Place, last: Place) -> list[Spot]:
        """Findings that only end where the range starts, or start where it ends, come last."""

        def overlap(spot: Spot) -> int:
            start, end = (self._distance(spot.line, place) for place in (first, last))
            return min(max(end, start + 1), spot.underline.end) - max(start, spot.underline.start)

        top = self._lines.passage(first.line).first
        near = takewhile(lambda spot: spot.line <= last.line, self._underlines.spots(top))
        spots = islice((spot for spot in near if overlap(spot) >= 0), _MOST_FINDINGS)
        return sorted(spots, key=lambda spot: overlap(spot) == 0)

    def _distance(self, line: int, place: Place) -> int:
        """How many characters lie from the beginning of `line` to `place`. It is negative if that comes before."""
        between = self._lines.texts[min(line, place.line) : max(line, place.line)]
        length = sum(map(len, between)) + len(between)
        return place.column + (length if line <= place.line else -length)

    def _fixes(self, spot: Spot, source: str) -> Iterator[types.CodeAction]:
        underline = spot.underline
        for number, fix in enumerate(underline.suggestions[:_MOST_FIXES]):
            title = f"Change to “{' '.join(fix.split()) or fix}”" if fix else f"Remove “{underline.text.strip()}”"
            if action := self._editing(title, spot, source, [self._edit(spot, fix)]):
                action.is_preferred = number == 0
                yield action
        group = [each for each in self._underlines.spots() if each.underline.group == underline.group != ""]
        if len(edits := [self._edit(each, fix) for each in group for fix in each.underline.suggestions[:1]]) > 1:
            yield from filter(None, [self._editing(f"Make all {len(edits)} agree", spot, source, edits)])

    def _edit(self, spot: Spot, fix: str) -> Edit:
        origin = self._distance(0, Place(spot.line, 0))
        return origin + spot.underline.start, origin + spot.underline.end, fix

    def _editing(self, title: str, spot: Spot, source: str, edits: list[Edit]) -> types.CodeAction | None:
        """None if the edits would damage the markup."""
        file = self._file
        safe = safe_edits(source, edits, self._lines.format).edits
        if not safe:
            return None
        changes = [types.TextEdit(file.range(0, a, b), text.replace("\n", file.line_end)) for a, b, text in safe]
        if self._versioned:
            document = types.OptionalVersionedTextDocumentIdentifier(uri=file.uri, version=file.version)
            edit = types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(document, changes)])
        else:
            edit = types.WorkspaceEdit(changes={file.uri: changes})
        return types.CodeAction(title, _QUICK_FIX, [file.diagnostic(spot)], edit=edit)

    def _commands(self, spot: Spot) -> list[types.Command]:
        uri, underline = self._file.uri, spot.underline
        commands: list[tuple[str, str, list[str]]] = []
        if underline.kind == "spelling" and len(underline.text.split()) == 1:
            commands.append((f"Add “{underline.text}” to dictionary", ADD_TO_DICTIONARY, [underline.text]))
            if self._file.document.path:
                title = f"Add “{underline.text}” to this project's words"
                commands.append((title, ADD_TO_PROJECT, [uri, underline.text]))
        commands.append(("Ignore this finding", IGNORE, [uri, underline.text, underline.before, underline.after]))
        commands.append((f"Switch off this rule ({underline.rule})", DISABLE_RULE, [underline.rule]))
        return [types.Command(title=title, command=name, arguments=given) for title, name, given in commands]
