"""Every benchmark, as Markdown: python -m benchmarks [ratios] [large] [classroom]"""

import sys
from collections.abc import Iterator

from . import browser, classroom, library, reading, shuffling


def ratios() -> Iterator[str]:
    yield "| work | ours | baseline | its time | ratio |\n|---|--:|---|--:|---|"
    for benchmark in (
        library.all_blog_pairs,
        library.hundred_thousand,
        library.one_replicate,
        shuffling.one_pair,
        shuffling.all_football_pairs,
        reading.long_csv,
        browser.click_to_verdict,
        browser.start_to_first_chart,
    ):
        yield from map(str, benchmark())
    yield f"\nThe 100,000-vertex work peaks at {library.peak_memory()} MiB."


PARTS = {"ratios": ratios, "large": browser.large_network_pages, "classroom": classroom.classroom}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"There is no benchmark {min(unknown)}. Use: {', '.join(PARTS)}.")
    for name in sys.argv[1:] or PARTS:
        for line in PARTS[name]():
            print(line, flush=True)
        print()
