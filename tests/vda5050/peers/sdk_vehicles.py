"""The vehicles of vda5050-sdk: python sdk_vehicles.py BROKER_URL SPEED '{"serial": [x, y]}'"""

import asyncio
import json
import sys

from vda5050.client.agv.client import VehicleClient
from vda5050.client.agv.executor import OrderExecutor
from vda5050.config import VehicleConfig


async def vehicle(url, speed, serial, x, y):
    orders = asyncio.Queue()
    client = VehicleClient(VehicleConfig(broker_url=url, manufacturer="acme", serial_number=serial))
    client.on_order(orders.put_nowait)
    async with client:
        client.update_position(x=x, y=y, theta=0.0, map_id="map")
        executor = OrderExecutor(client.publisher, node_delay=5 / speed, action_delay=10 / speed)
        while True:
            await executor.run(await orders.get())


async def main(url, speed, places):
    await asyncio.gather(*(vehicle(url, float(speed), serial, *at) for serial, at in json.loads(places).items()))


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
