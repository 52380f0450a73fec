"""What the editor and the servers share, with no Qt: settings, models, worker threads and open documents."""
