# For `promtool test rules`. A check without exp_alerts expects silence.
rule_files: [../../deploy/prometheus/alerts.yml]

tests:
  - name: a failover is quiet, but a fleet without a leader is not
    interval: 1m
    input_series:
      - {series: 'posetfleet_leader{instance="a"}', values: 1 1 stale}
      - {series: 'posetfleet_leader{instance="b"}', values: 0 0 0 1 1 0 0 0 stale}
    alert_rule_test:
      - {alertname: PosetfleetNoLeader, eval_time: 2m}
      - {alertname: PosetfleetNoLeader, eval_time: 3m}
      - alertname: PosetfleetNoLeader
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "No daemon is in charge, so robots get no commands. /readyz says why."
      - alertname: PosetfleetNoLeader
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "No daemon is in charge, so robots get no commands. /readyz says why."

  - name: two leaders
    interval: 1m
    input_series:
      - {series: 'posetfleet_leader{instance="a"}', values: 1x6}
      - {series: 'posetfleet_leader{instance="b"}', values: 0 0 0 1x3}
    alert_rule_test:
      - {alertname: PosetfleetTwoLeaders, eval_time: 2m}
      - alertname: PosetfleetTwoLeaders
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "Several daemons are in charge. They must share one database."

  - name: a daemon is down, whatever other jobs do
    interval: 1m
    input_series:
      - {series: 'up{job="posetfleet", instance="a"}', values: 1 0x5}
      - {series: 'up{job="other"}', values: 0x6}
    alert_rule_test:
      - {alertname: PosetfleetDaemonDown, eval_time: 2m}
      - alertname: PosetfleetDaemonDown
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: warning, job: posetfleet, instance: a}
            exp_annotations:
              summary: "a does not answer."

  - name: one database error is quiet, but an outage is not
    interval: 1m
    input_series:
      - {series: 'posetfleet_database_errors_total', values: 0 1x9 10+10x9}
    alert_rule_test:
      - {alertname: PosetfleetDatabaseErrors, eval_time: 4m}
      - alertname: PosetfleetDatabaseErrors
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "The database keeps failing, and no command is sent until it is stored."

  - name: a single exception is reported for ten minutes
    interval: 1m
    input_series:
      - {series: 'posetfleet_internal_errors_total', values: 0 0 1x20}
      - {series: 'posetfleet_plugin_faults_total{kind="adapter"}', values: 0 0 1x20}
      - {series: 'posetfleet_plugin_faults_total{kind="assigner"}', values: 0x22}
    alert_rule_test:
      - alertname: PosetfleetInternalErrors
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "The engine or the planner raised an exception. The log has it."
      - alertname: PosetfleetPluginFaults
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: warning, kind: adapter}
            exp_annotations:
              summary: "The adapter crashed, hung or gave an invalid answer. The log has it."
      - {alertname: PosetfleetInternalErrors, eval_time: 15m}
      - {alertname: PosetfleetPluginFaults, eval_time: 15m}

  - name: only the slow stage is named
    interval: 1m
    input_series:
      - {series: 'posetfleet_planning_seconds_bucket{stage="assign", le="5.0"}', values: 0+8x20}
      - {series: 'posetfleet_planning_seconds_bucket{stage="assign", le="10.0"}', values: 0+10x20}
      - {series: 'posetfleet_planning_seconds_bucket{stage="assign", le="+Inf"}', values: 0+10x20}
      - {series: 'posetfleet_planning_seconds_bucket{stage="product", le="5.0"}', values: 0+10x20}
      - {series: 'posetfleet_planning_seconds_bucket{stage="product", le="10.0"}', values: 0+10x20}
      - {series: 'posetfleet_planning_seconds_bucket{stage="product", le="+Inf"}', values: 0+10x20}
    alert_rule_test:
      - {alertname: PosetfleetPlanningSlow, eval_time: 5m}
      - alertname: PosetfleetPlanningSlow
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, stage: assign}
            exp_annotations:
              summary: "The assign stage takes over 5 s in more than one planning round in twenty."

  - name: a slow round is reported while it lasts, and for a while after
    interval: 1m
    input_series:
      - {series: 'posetfleet_planning_round_age_seconds{instance="a"}', values: 0 1 40 0x20}
      - {series: 'posetfleet_slow_planning_rounds_total{instance="a"}', values: 0 0 0 1x20}
    alert_rule_test:
      - {alertname: PosetfleetPlanningRoundSlow, eval_time: 1m}
      - alertname: PosetfleetPlanningRoundSlow
        eval_time: 2m
        exp_alerts: &slow_round
          - exp_labels: {severity: warning, instance: a}
            exp_annotations:
              summary: "A planning round has taken over 5 s, and new tasks may have had to wait. The log names its tasks."
      - {alertname: PosetfleetPlanningRoundSlow, eval_time: 6m, exp_alerts: *slow_round}
      - {alertname: PosetfleetPlanningRoundSlow, eval_time: 20m}

  - name: blocked tasks and failed robots count only when they last
    interval: 1m
    input_series:
      - {series: 'posetfleet_tasks{state="blocked"}', values: 0 1x15}
      - {series: 'posetfleet_tasks{state="waiting"}', values: 3x16}
      - {series: 'posetfleet_robots{condition="failed"}', values: 0 2x15}
      - {series: 'posetfleet_robots{condition="idle"}', values: 5x16}
    alert_rule_test:
      - {alertname: PosetfleetTasksBlocked, eval_time: 10m}
      - alertname: PosetfleetTasksBlocked
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "Tasks have been blocked for 10 minutes. `posetfleet tasks` gives the reasons."
      - {alertname: PosetfleetRobotsFailed, eval_time: 5m}
      - alertname: PosetfleetRobotsFailed
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "Robots that have failed: 2."

  - name: a fleet that stands still is stalled, unless it is paused
    interval: 1m
    input_series:
      - {series: 'posetfleet_tasks{state="active"}', values: 1x60}
      - {series: 'posetfleet_robots{condition="moving"}', values: 1x9 0x50}
      - {series: 'posetfleet_robots{condition="working"}', values: 0x60}
      - {series: 'posetfleet_fleet_paused', values: 0x19 1x40}
    alert_rule_test:
      - {alertname: PosetfleetFleetStalled, eval_time: 9m}
      - alertname: PosetfleetFleetStalled
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "Tasks are active, but no robot has moved or worked for 5 minutes."
      - {alertname: PosetfleetFleetStalled, eval_time: 30m}
      - {alertname: PosetfleetFleetPaused, eval_time: 45m}
      - alertname: PosetfleetFleetPaused
        eval_time: 51m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "The fleet has been paused for 30 minutes."

  - name: offline robots are counted for each adapter
    interval: 1m
    input_series:
      - {series: 'posetfleet_adapter_robots{adapter="vda5050"}', values: 5x6}
      - {series: 'posetfleet_adapter_robots_online{adapter="vda5050"}', values: 5 3x5}
      - {series: 'posetfleet_adapter_robots{adapter="simulator"}', values: 2x6}
      - {series: 'posetfleet_adapter_robots_online{adapter="simulator"}', values: 2x6}
    alert_rule_test:
      - {alertname: PosetfleetRobotsOffline, eval_time: 2m}
      - alertname: PosetfleetRobotsOffline
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: warning, adapter: vda5050}
            exp_annotations:
              summary: "Robots out of touch with vda5050: 2."

  - name: a few resends are normal
    interval: 1m
    input_series:
      - {series: 'posetfleet_adapter_messages_total{adapter="vda5050", kind="sent"}', values: 0+100x40}
      - {series: 'posetfleet_adapter_messages_total{adapter="vda5050", kind="resent"}', values: 0+5x19 100+30x20}
    alert_rule_test:
      - {alertname: PosetfleetCommandsResent, eval_time: 19m}
      - alertname: PosetfleetCommandsResent
        eval_time: 35m
        exp_alerts:
          - exp_labels: {severity: warning, adapter: vda5050}
            exp_annotations:
              summary: "vda5050 sends more than one message in ten again. Check the network."

  - name: a raised alarm
    interval: 1m
    input_series:
      - {series: 'posetfleet_alarm', values: 0 0 1 1}
    alert_rule_test:
      - {alertname: PosetfleetAlarm, eval_time: 1m}
      - alertname: PosetfleetAlarm
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "The site alarm is raised, so no run starts. The event alarm_cleared ends it."

  - name: a load that waits out an alarm is not stuck
    interval: 1m
    input_series:
      - {series: 'posetfleet_loads_aboard{state="interrupted"}', values: 2x30}
      - {series: 'posetfleet_alarm', values: 1x14 0x15}
    alert_rule_test:
      - {alertname: PosetfleetLoadStuck, eval_time: 14m}
      - alertname: PosetfleetLoadStuck
        eval_time: 26m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "Loads that are aboard robots whose runs have stopped: 2. Recover the robots, or unload them."

  - name: a confirmation that comes soon is quiet
    interval: 1m
    input_series:
      - {series: 'posetfleet_confirmations_due', values: 1x5 0 1x15}
    alert_rule_test:
      - {alertname: PosetfleetConfirmationDue, eval_time: 12m}
      - alertname: PosetfleetConfirmationDue
        eval_time: 18m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "Runs that wait for a person to confirm an action: 1."

  - name: a long stand-still, which a paused fleet explains
    interval: 1m
    input_series:
      - {series: 'posetfleet_longest_wait_seconds', values: 0+60x20}
      - {series: 'posetfleet_fleet_paused', values: 0x10 1x9}
    alert_rule_test:
      - {alertname: PosetfleetRobotStandsStill, eval_time: 5m}
      - alertname: PosetfleetRobotStandsStill
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A robot has waited over 5 minutes for others. The dashboard and /api/v1/robots say for whom.
      - {alertname: PosetfleetRobotStandsStill, eval_time: 15m}

  - name: an old task
    interval: 1m
    input_series:
      - {series: 'posetfleet_oldest_task_age_seconds', values: 7000+60x9}
    alert_rule_test:
      - {alertname: PosetfleetTaskOld, eval_time: 2m}
      - alertname: PosetfleetTaskOld
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "A task has been free to start for over 2 hours, and has not ended."

  - name: a skipped occurrence
    interval: 1m
    input_series:
      - {series: 'posetfleet_skipped_occurrences_total', values: 0x4 1x5}
    alert_rule_test:
      - {alertname: PosetfleetOccurrencesSkipped, eval_time: 3m}
      - alertname: PosetfleetOccurrencesSkipped
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "A schedule has left out an occurrence, because an earlier one had not ended."
