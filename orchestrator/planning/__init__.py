"""From live tasks to a plan: admission, routing under bans, teams and schedules."""
