groups:
  - name: posetfleet-daemon
    rules:
      - alert: PosetfleetNoLeader
        expr: (sum(posetfleet_leader) or vector(0)) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No daemon is in charge, so robots get no commands. /readyz says why.
      - alert: PosetfleetTwoLeaders
        expr: sum(posetfleet_leader) > 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Several daemons are in charge. They must share one database.
      - alert: PosetfleetDaemonDown
        expr: up{job="posetfleet"} == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} does not answer."
      - alert: PosetfleetDatabaseErrors
        expr: sum(increase(posetfleet_database_errors_total[2m])) > 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: The database keeps failing, and no command is sent until it is stored.
      - alert: PosetfleetInternalErrors
        expr: sum(increase(posetfleet_internal_errors_total[10m])) > 0
        labels: {severity: critical}
        annotations:
          summary: The engine or the planner raised an exception. The log has it.
      - alert: PosetfleetPluginFaults
        expr: sum by (kind) (increase(posetfleet_plugin_faults_total[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: The {{ $labels.kind }} crashed, hung or gave an invalid answer. The log has it.
      - alert: PosetfleetPlanningSlow
        expr: histogram_quantile(0.95, sum by (stage, le) (rate(posetfleet_planning_seconds_bucket[10m]))) > 5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The {{ $labels.stage }} stage takes over 5 s in more than one planning round in twenty.
      - alert: PosetfleetPlanningRoundSlow
        expr: posetfleet_planning_round_age_seconds > 5 or increase(posetfleet_slow_planning_rounds_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: A planning round has taken over 5 s, and new tasks may have had to wait. The log names its tasks.

  - name: posetfleet-fleet
    rules:
      - alert: PosetfleetTasksBlocked
        expr: sum(posetfleet_tasks{state="blocked"}) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Tasks have been blocked for 10 minutes. `posetfleet tasks` gives the reasons.
      - alert: PosetfleetFleetStalled
        expr: >-
          sum(posetfleet_tasks{state="active"}) > 0
          and sum(posetfleet_robots{condition=~"moving|working"}) == 0
          and max(posetfleet_fleet_paused) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Tasks are active, but no robot has moved or worked for 5 minutes.
      - alert: PosetfleetRobotStandsStill
        expr: max(posetfleet_longest_wait_seconds) > 300 and max(posetfleet_fleet_paused) == 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: A robot has waited over 5 minutes for others. The dashboard and /api/v1/robots say for whom.
      - alert: PosetfleetFleetPaused
        expr: max(posetfleet_fleet_paused) == 1
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: The fleet has been paused for 30 minutes.
      - alert: PosetfleetRobotsFailed
        expr: sum(posetfleet_robots{condition="failed"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Robots that have failed: {{ $value }}."
      - alert: PosetfleetRobotsOffline
        expr: sum by (adapter) (posetfleet_adapter_robots - posetfleet_adapter_robots_online) > 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Robots out of touch with {{ $labels.adapter }}: {{ $value }}."
      - alert: PosetfleetCommandsResent
        expr: >-
          sum by (adapter) (rate(posetfleet_adapter_messages_total{kind="resent"}[5m]))
          > 0.1 * sum by (adapter) (rate(posetfleet_adapter_messages_total{kind="sent"}[5m]))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.adapter }} sends more than one message in ten again. Check the network."

  - name: posetfleet-orders
    rules:
      - alert: PosetfleetAlarm
        expr: max(posetfleet_alarm) == 1
        labels: {severity: critical}
        annotations:
          summary: The site alarm is raised, so no run starts. The event alarm_cleared ends it.
      - alert: PosetfleetLoadStuck
        expr: sum(posetfleet_loads_aboard{state="interrupted"}) > 0 and max(posetfleet_alarm) == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Loads that are aboard robots whose runs have stopped: {{ $value }}. Recover the robots, or unload them."
      - alert: PosetfleetConfirmationDue
        expr: sum(posetfleet_confirmations_due) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Runs that wait for a person to confirm an action: {{ $value }}."
      - alert: PosetfleetTaskOld
        expr: max(posetfleet_oldest_task_age_seconds) > 7200
        labels: {severity: warning}
        annotations:
          summary: A task has been free to start for over 2 hours, and has not ended.
      - alert: PosetfleetOccurrencesSkipped
        expr: sum(increase(posetfleet_skipped_occurrences_total[30m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A schedule has left out an occurrence, because an earlier one had not ended.
