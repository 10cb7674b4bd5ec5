"""What every layer needs: errors, size limits, exact decimals, safe writes and slices."""
