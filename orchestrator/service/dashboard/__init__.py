"""The dashboard, and the report that shows a simulation in the same views.

Python paints a *scene* of each snapshot. The page gets the site once, and then a patch for each change of scene.
"""
