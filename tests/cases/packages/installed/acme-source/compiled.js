throw new Error('the hira condition comes first');
