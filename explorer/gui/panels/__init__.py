"""The tabs below the charts, one file a panel."""
