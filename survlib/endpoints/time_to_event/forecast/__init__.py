"""When the events will come: the key `forecast`, from its columns to its table and figures. It uses no arm."""
