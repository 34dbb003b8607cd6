// The virtual vehicles of vda-5050-lib: node lib_vehicles.js BROKER_URL SPEED '{"serial": [x, y]}'
// As they come (RAW=1) they want instant actions under the key `instantActions`. Otherwise they read the standard key.
const { AgvController, VirtualAgvAdapter } = require("vda-5050-lib");

const [brokerUrl, speed, places] = process.argv.slice(2);

class Standard extends AgvController {
  _processInstantActions(message) {
    super._processInstantActions({ ...message, instantActions: message.actions });
  }
}

const Vehicle = process.env.RAW === "1" ? AgvController : Standard;
for (const [serialNumber, [x, y]] of Object.entries(JSON.parse(places))) {
  new Vehicle(
    { manufacturer: "acme", serialNumber },
    { interfaceName: "uagv", vdaVersion: "2.0.0", transport: { brokerUrl } },
    { agvAdapterType: VirtualAgvAdapter, publishVisualizationInterval: 0 },
    { initialPosition: { mapId: "map", x, y, theta: 0, lastNodeId: "" }, timeLapse: Number(speed), tickRate: 50 },
  ).start();
}
