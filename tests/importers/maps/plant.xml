<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<model version="7.0.0" name="plant">
    <point name="101" positionX="0" positionY="0" type="HALT_POSITION"/>
    <point name="Tür" positionX="3000" positionY="4000" type="HALT_POSITION"/>
    <point name="press" positionX="3000" positionY="-1500" type="PARK_POSITION">
        <property name="vda5050:mapId" value="hall"/>
    </point>
    <path name="curve" sourcePoint="101" destinationPoint="Tür" length="7250" maxVelocity="1000" maxReverseVelocity="0" locked="false"/>
    <path name="both" sourcePoint="Tür" destinationPoint="press" length="5500" maxVelocity="1000" maxReverseVelocity="300" locked="false"/>
    <path name="backwards" sourcePoint="101" destinationPoint="press" length="4000" maxVelocity="0" maxReverseVelocity="500" locked="false"/>
    <path name="shut" sourcePoint="Tür" destinationPoint="101" length="5000" maxVelocity="1000" maxReverseVelocity="0" locked="true"/>
    <path name="still" sourcePoint="Tür" destinationPoint="101" length="5000" maxVelocity="0" maxReverseVelocity="0" locked="false"/>
    <vehicle name="tug"/>
    <location name="Press 1" positionX="4000" positionY="-1500" type="station">
        <link point="press"/>
    </location>
    <location name="Horn" positionX="0" positionY="900" type="signal"/>
    <block name="narrows" type="SINGLE_VEHICLE_ONLY"/>
</model>
