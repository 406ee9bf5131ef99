from bot.startup import loading

with loading():
    from bot.cli import main as main

if __name__ == "__main__":
    main()
