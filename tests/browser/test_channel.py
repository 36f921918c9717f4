"""The live channel, spoken to directly on a server of our own."""

import asyncio
import json
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import pytest
from websockets.exceptions import ConnectionClosedError, InvalidStatus

from benchmarks.student import Student
from ocsviz.ui.live.channel import MAX_CHANNELS, MAX_MESSAGE, MAX_MOVES_A_SECOND
from ocsviz.ui.live.pace import Pace
from ocsviz.ui.session.visitor import COOKIE

POLICY_VIOLATION = 1008
MOVE = json.dumps({"delta": 1, "rates": [10]})


def talk(conversation):
    with ThreadPoolExecutor(1) as pool:  # Playwright may have this thread's event loop
        return pool.submit(asyncio.run, conversation).result()


async def closing_reason(channel, *messages):
    with pytest.raises(ConnectionClosedError) as closed:
        for message in messages:
            await channel.send(message)
        await asyncio.wait_for(channel.recv(), 60)
    assert closed.value.rcvd.code == POLICY_VIOLATION
    return closed.value.rcvd.reason


def test_each_visitor_gets_frames_of_their_own_workload_and_the_page_agrees(server):
    async def conversation():
        ann, bob = Student(server.url, "sample=shared-port&rates=10"), Student(server.url, "sample=one-coflow&rates=10")
        async with ann.present(), bob.present():
            assert ">33 ms<" in (await ann.move(1))["texts"]["headline"]  # three flows of 10 ms queue for one port
            assert ">61 ms<" in (await bob.move(1))["texts"]["headline"]  # the longest flow has 60 ms of data
            await ann.drag([2, 3, 4], 0.01)
            assert (ann.errors, ann.dials["delta"], ">42 ms<" in ann.headline) == ([], 4, True)

    talk(conversation())


def test_the_channel_refuses_all_but_our_own_page(server):
    async def conversation():
        async with Student(server.url).present() as ann:
            token = json.dumps(ann.dials["token"])
            with pytest.raises(InvalidStatus, match="403"):
                await ann.open_channel(origin="http://localhost:1")
            for headers, messages, reason in (
                ({}, ['"a guess"'], "Unknown token."),
                ({"Cookie": f"{COOKIE}={'x' * 32}"}, [token], "Unknown token."),
                ({}, [token, MOVE + " " * MAX_MESSAGE], "Not a short text."),
                ({}, [token, b"bytes"], "Not a short text."),
                ({}, [token, "{"], "Not JSON."),
                ({}, [token, json.dumps({"delta": 1, "rates": [1] * 17})], "A fabric has 1 to 16 cores"),
            ):
                async with ann.open_channel(**headers) as channel:
                    assert (await closing_reason(channel, *messages)).startswith(reason)
            assert MAX_CHANNELS == 2
            async with ann.open_channel() as second, ann.open_channel() as third:
                for message in (token, MOVE):
                    await second.send(message)
                await second.recv()
                assert await closing_reason(third, token) == "Too many channels."
            assert (await ann.move(2))["parts"]

    talk(conversation())


def test_moves_are_limited_in_any_one_second():
    pace = Pace(MAX_MOVES_A_SECOND)
    assert all(pace.allows(at / 100) for at in range(500))
    assert not all(pace.allows(10 + at / 200) for at in range(200))


def test_only_our_modules_are_served(server):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    assert opener.open(f"{server.url}/_ocsviz/any/ui/live/web/feeds.js").headers.get_content_type() == "text/javascript"
    with pytest.raises(urllib.error.HTTPError, match="404"):
        opener.open(f"{server.url}/_ocsviz/any/ui/jobs.py")
