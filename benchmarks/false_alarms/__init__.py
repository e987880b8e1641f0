"""How often T and G reject a true null hypothesis at 5%: python -m benchmarks.false_alarms"""
