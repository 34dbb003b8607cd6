"""Translator `spot`: one Büchi automaton for each conjunct, built by Spot in a worker process and mined."""
