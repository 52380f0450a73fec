"""The name, revision, files and checksums of the neural model. This module is quick to import."""

from dataclasses import dataclass


@dataclass(frozen=True)
class File:
    name: str
    size: int
    sha256: str


@dataclass(frozen=True)
class Release:
    """One revision of a repository on Hugging Face. `stored_size` is about what it takes once installed."""

    repository: str
    revision: str
    licence: str
    files: tuple[File, ...]
    stored_size: int

    @property
    def name(self) -> str:
        return self.repository.rpartition("/")[2]

    @property
    def size(self) -> int:
        """The bytes to download."""
        return sum(file.size for file in self.files)


RELEASE = Release(
    "HuggingFaceTB/SmolLM2-135M",
    "93efa2f097d58c2a74874c7e644dbc9b0cee75a2",
    "Apache 2.0",
    (
        File("config.json", 704, "1d556eab73b69c7f11f64c557a2f9c6f440bd4c6b89bb2584a6b498c92603843"),
        File("tokenizer.json", 2_104_556, "9ca9acddb6525a194ec8ac7a87f24fbba7232a9a15ffa1af0c1224fcd888e47c"),
        File("model.safetensors", 269_060_552, "80521b40281d6ce74e35c9282c22539e75aa0ac8578892b2a59955ef78d55da1"),
    ),
    195_000_000,
)
#: What it gains, for a writer who is offered it.
GAIN = "It reads whole sentences, so it finds more errors and suggests better words. Your text stays on this computer."


def megabytes(size: int) -> str:
    return f"{size / 1e6:,.0f} MB"
