"""The vehicles of vda5050-sdk: python sdk_vehicles.py BROKER_URL SPEED '{"serial": [x, y]}'"""

import asyncio
import json
import sys

from vda5050.client.agv.client import VehicleClient
from vda5050.client.agv.executor import OrderExecutor
from vda5050.config import VehicleConfig
from vda5050.model.enums import ActionStatus


async def vehicle(url, speed, serial, x, y):
    client = VehicleClient(VehicleConfig(broker_url=url, manufacturer="acme", serial_number=serial))
    turn, runs = asyncio.Lock(), []

    class Executor(OrderExecutor):
        async def run_action(self, action, **place):
            client.report_action(action.action_id, ActionStatus.RUNNING, action_type=action.action_type)
            await asyncio.sleep(next(each.value for each in action.action_parameters if each.key == "duration") / speed)
            await super().run_action(action, **place)

    async def run(order):
        async with turn:
            await Executor(client.publisher, node_delay=5 / speed).run(order)

    @client.on_order
    def queue(order):
        runs.append(asyncio.create_task(run(order)))

    @client.on_instant_actions
    def cancel(message):
        while runs and any(action.action_type == "cancelOrder" for action in message.actions):
            runs.pop().cancel()

    async with client:
        client.update_position(x=x, y=y, theta=0.0, map_id="map")
        await asyncio.Event().wait()


async def main(url, speed, places):
    await asyncio.gather(*(vehicle(url, float(speed), serial, *at) for serial, at in json.loads(places).items()))


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
