from orchestrator_plugins.adapters.vda5050.mqtt import client_for
from orchestrator_plugins.adapters.vda5050.settings import Settings

from tests.daemon import until


def test_a_burst_of_messages_of_any_size_is_read_whole_and_in_order(settings):
    topic, heard = f"{settings['prefix']}/burst", []
    burst = [bytes([number]) * size for number, size in enumerate([1, 127, 128, 70_000, 3, 200_000] + [900] * 100)]
    client = client_for(Settings(broker=settings["broker"]))
    client.on_connect = lambda *_: client.subscribe(topic)
    client.on_subscribe = lambda *_: [client.publish(topic, payload) for payload in burst]
    client.on_message = lambda _, __, message: heard.append(message.payload)
    client.loop_start()
    until(lambda: len(heard) >= len(burst))
    client.disconnect()
    client.loop_stop()
    assert heard == burst
