"""Spreads the blocks over several Herwigs, and gathers what they make."""

import math
import multiprocessing
import shutil
import statistics
import sys
from collections import Counter
from collections.abc import Generator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from typing import IO, Any

from herwig_blocks import Block
from herwig_worker import CLOSING, Job, Showered, herwig_version, run_block
from messages import Failure, say

MOST_LOST = 0.1  # Beyond this share, what is left is no sample of the process.


def in_order(
    job: Job, blocks: list[Block], threads: int, version: str
) -> Generator[Showered, None, None]:
    """A block begins only when an earlier one is taken, which bounds the temporary files."""
    with ProcessPoolExecutor(min(threads, len(blocks))) as pool:
        try:
            pending = [pool.submit(run_block, job, block, version) for block in blocks[:threads]]
            for following in range(threads, threads + len(blocks)):
                done = pending.pop(0).result()
                if following < len(blocks):
                    pending.append(pool.submit(run_block, job, blocks[following], version))
                yield done
        except BrokenProcessPool as error:
            raise Failure(f"a process was killed while it showered {job.file.path}") from error
        except BaseException:
            # A worker ends its Herwig on this signal.
            for worker in multiprocessing.active_children():
                worker.terminate()
            raise


def shower(job: Job, blocks: list[Block], threads: int, output: IO[bytes]) -> dict[str, Any]:
    """Writes the events, and returns the summary."""
    version = herwig_version()
    events = sum(block.size for block in blocks)
    weights: list[float] = []
    lost: list[float] = []
    retried = 0
    messages: Counter[str] = Counter()
    with closing(in_order(job, blocks, threads, version)) as results:
        for block in results:
            if block.weights and not weights:
                output.write(job.encoded(block.opening))
            with block.path.open("rb") as text:
                shutil.copyfileobj(text, output)
            shutil.rmtree(block.path.parent)
            weights += block.weights
            lost += block.lost_weights
            retried += block.retried
            messages += block.messages
            if sys.stderr.isatty():
                say(f"Herwig: {len(weights) + len(lost)} of {events} events")
    for message, count in messages.most_common():
        say(f"Herwig, {count} times: {message}")
    if retried:
        say(f"{retried} events were given to Herwig again, with another recoil")
    if len(lost) > MOST_LOST * events:
        raise Failure(f"Herwig failed on {len(lost)} of {events} events")
    if len(lost) > 1e-3 * events:
        say(f"warning: Herwig failed on {len(lost)} of {events} events, which may bias the rest")
    output.write(job.encoded(CLOSING))
    return {
        "format": 1,
        "herwig_version": version,
        "commands": job.commands,
        "events_read": events,
        "events": len(weights),
        "retried": retried,
        "lost": len(lost),
        "lost_pb": math.fsum(lost) / events,
        "sigma_pb": job.file.cross_section,
        "sigma_error_pb": job.file.error,
        "mean_weight_pb": statistics.fmean(weights),
        "mean_weight_error_pb": statistics.pstdev(weights) / math.sqrt(len(weights)),
        "messages": dict(messages),
    }
