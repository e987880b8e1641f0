"""A browser tab without the browser: it uploads, downloads, reloads and keeps its tokens."""

import asyncio
import json
from collections.abc import Callable
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from .classroom import Seat, stream_of


class ScriptedTab:
    """It stands between a `Seat` and its socket, and shows `inspect` every byte that arrives."""

    def __init__(self, address: str, inspect: Callable[[bytes], None]) -> None:
        self.address, self.inspect = address, inspect
        self.http = requests.Session()
        self.http.trust_env = False
        self.tokens: dict[str, Any] = {}
        self.query = self.session_id = ""
        self.seat = Seat(self, "")

    async def send(self, data: bytes) -> None:
        message = BackMsg.FromString(data)
        message.rerun_script.query_string = self.query
        message.rerun_script.context_info.url = self.address
        await self.socket.send(message.SerializeToString())

    async def recv(self) -> bytes:
        while True:
            self.inspect(data := await self.socket.recv())
            message = ForwardMsg.FromString(data)
            self.session_id = message.new_session.initialize.session_id or self.session_id
            if message.HasField("page_info_changed"):
                self.query = message.page_info_changed.query_string
            if message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return data
            self.seat.elements.clear()

    async def connect(self, page: str) -> None:
        self.socket: Any = await connect(
            stream_of(self.address),
            max_size=None,
            proxy=None,
            ping_interval=None,
        )
        await self.go(page)

    async def load(self, page: str) -> None:
        await self.connect(page)
        assert not self.seat.all("alert"), "something was shown before the tokens were asked for"
        asking, _ = self._script("tell")
        await self.seat.run(id=asking.id, json_value=json.dumps({"tokens": self.tokens}))
        _, kept = self._script("keep")
        self.tokens = {name: {"token": kept[name], "own": True} for name in ("tab", "browser")}

    def _script(self, task: str) -> tuple[Any, dict[str, Any]]:
        scripts = ((c, json.loads(c.json or "{}")) for _, c in self.seat.all("bidi_component"))
        return next((script, data) for script, data in scripts if data.get("task") == task)

    async def close(self) -> None:
        await self.socket.close()

    async def reload(self, away_seconds: float = 0.5) -> None:
        await self.close()
        await asyncio.sleep(away_seconds)
        await self.load(self.seat.page)

    async def go(self, page: str) -> None:
        self.seat.page, self.seat.page_hash = page, ""
        await self.seat.run()

    async def set(self, kind: str, label: str, **value: Any) -> None:
        await self.seat.run(id=self.seat.labelled(kind, label), **value)

    async def press(self, label: str) -> None:
        await self.set("button", label, trigger_value=True)

    def says(self, words: str) -> bool:
        return any(words in alert.body for _, alert in self.seat.all("alert"))

    async def _ask(self, answer: str, **request: Any) -> Any:
        await self.socket.send(BackMsg(**request).SerializeToString())
        while not (reply := ForwardMsg.FromString(await self.recv())).HasField(answer):
            pass
        return getattr(reply, answer)

    async def _request(self, method: str, path: str, **options: Any) -> bytes:
        reply = await asyncio.to_thread(self.http.request, method, self.address + path, **options)
        reply.raise_for_status()
        return reply.content

    async def put(self, name: str, data: bytes) -> Any:
        request = {"request_id": "1", "file_names": [name], "session_id": self.session_id}
        (urls,) = (await self._ask("file_urls_response", file_urls_request=request)).file_urls
        await self._request("PUT", urls.upload_url, files={"file": (name, data)})
        return urls

    async def upload(self, label: str, name: str, data: bytes) -> None:
        urls = await self.put(name, data)
        file = {"name": name, "size": len(data), "file_id": urls.file_id, "file_urls": urls}
        state = {"uploaded_file_info": [file]}
        await self.set("file_uploader", label, file_uploader_state_value=state)

    async def download(self, label: str, delay: float = 0) -> bytes:
        """`delay` is the time between the file's being made and its being fetched."""
        button = next(b for _, b in self.seat.all("download_button") if b.label == label)
        request = {
            "request_id": "1",
            "session_id": self.session_id,
            "deferred_file": {"file_id": button.deferred_file_id},
        }
        reply = await self._ask("backend_operation_response", backend_operation_request=request)
        await asyncio.sleep(delay)
        return await self._request("GET", reply.deferred_file.url)
