"""What a run over many parcels writes and says."""
