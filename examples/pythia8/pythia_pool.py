"""Spreads a file's events over several Pythias, and gathers what they make."""

import math
import multiprocessing
import sys
from collections import Counter, deque
from collections.abc import Generator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from importlib.metadata import version
from typing import IO, Any

import hepmc_text
from messages import Failure, say
from pythia_worker import Block, Job, follow_parent, run_block

BLOCK = 100  # Events that share a random stream.
MOST_LOST = 0.1  # Beyond this share, what is left is no sample of the process.


def blocks(job: Job, events: int, threads: int) -> Generator[tuple[int, Block], None, None]:
    """In the file's order, each with the number of events read so far."""
    ranges = [(begin, min(begin + BLOCK, events)) for begin in range(0, events, BLOCK)]
    pool = ProcessPoolExecutor(min(threads, len(ranges)), initializer=follow_parent)
    pending: deque[tuple[int, Future[Block]]] = deque()
    try:
        for begin, end in ranges:
            pending.append((end, pool.submit(run_block, job, begin, end)))
            while pending and (len(pending) > 2 * threads or end == events):
                done, future = pending.popleft()
                yield done, future.result()
    except BrokenProcessPool as error:
        raise Failure(f"Pythia crashed on {job.file.path}") from error
    finally:
        for process in multiprocessing.active_children():
            process.kill()
        pool.shutdown(cancel_futures=True)


def shower(job: Job, events: int, threads: int, output: IO[bytes]) -> dict[str, Any]:
    """Writes the first `events` events, and returns the summary."""
    written, total, squares = 0, 0.0, 0.0
    messages: Counter[str] = Counter()
    output.write(
        job.encoded(
            hepmc_text.opening(job.file.weight_names, version("pythia8mc"), job.file.weight_tags)
        )
    )
    with closing(blocks(job, events, threads)) as results:
        for done, block in results:
            output.write(block.data)
            written += len(block.weights)
            total += sum(block.weights)
            squares += sum(weight**2 for weight in block.weights)
            messages += block.messages
            if sys.stderr.isatty():
                end = "\n" if done == events else ""
                print(f"\rPythia: {done} of {events} events", end=end, file=sys.stderr, flush=True)
    for text, count in messages.most_common():
        say(f"Pythia, {count} times: {text}")
    lost = events - written
    if lost > MOST_LOST * events:
        raise Failure(f"Pythia failed on {lost} of {events} events")
    if lost > 1e-3 * events:
        say(f"warning: Pythia failed on {lost} of {events} events, which may bias the rest")
    output.write(job.encoded(hepmc_text.CLOSING))
    mean = total / written
    return {
        "format": 1,
        "pythia_version": version("pythia8mc"),
        "commands": job.commands,
        "events_read": events,
        "events": written,
        "lost": lost,
        "sigma_pb": job.file.cross_section,
        "sigma_error_pb": job.file.error,
        "mean_weight_pb": mean,
        "mean_weight_error_pb": math.sqrt(max(squares / written - mean**2, 0.0) / written),
        "messages": dict(messages),
    }
