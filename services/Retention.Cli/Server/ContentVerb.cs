using System.CommandLine;
using Npgsql;
using Retention.Cli.Remote;
using Retention.Cli.Terminal;
using Retention.Hosting.Database;
using Retention.Science;
using Retention.Store.Content;

namespace Retention.Cli.Server;

internal sealed class ContentVerb : Command
{
    public ContentVerb()
        : base("content", "Manage where a store keeps its raw files.\nExample: retention content move") =>
        Add(new MoveVerb());

    private sealed class MoveVerb : Verb
    {
        private readonly DatabaseOption database = new("The store's PostgreSQL, unless it is the private one");
        private readonly Option<string> data = new("--data")
        {
            Description = "The server's folder. If not given: that of your running server, or else the usual one.",
            HelpName = "DIR",
        };

        public MoveVerb()
            : base(
                "move",
                $"Move the raw files from PostgreSQL to the bucket in {S3Settings.UrlVariable}, verifying each. "
                    + "The server may be running. Run it again to resume.",
                "retention content move"
            )
        {
            this.AddAll(data, database);
        }

        protected override async Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
        {
            var s3 = S3Settings.Read(Variable.Read)
                ?? throw new WrongCallException($"Set {S3Settings.UrlVariable} and its keys, as for the server.");
            var folder = Path.GetFullPath(call.GetValue(data) ?? LocalServer.Find()?.Data ?? DataFolder.Default);
            await using var store = await StoreConnection.OpenAsync(folder, database.Read(call), s3);
            ContentMove done;
            try
            {
                done = await new ContentMover(store.Database, store.Contents).RunAsync(
                    WantsJson(call) ? _ => { } : ShowProgress,
                    cancellationToken
                );
            }
            catch (Exception fault) when (fault is ContentUnavailableException or NpgsqlException)
            {
                throw new InputException(
                    $"The move stopped. {fault.Message.TrimEnd('.')}. Nothing is lost: run it again to resume."
                );
            }
            Show(call, done, _ =>
                Print.Line(
                    $"Moved {done.Moved:N0} contents ({done.Bytes:N0} bytes) to {done.Bucket}, and verified each."
                )
            );
            foreach (var problem in done.Problems)
                Print.Warning(problem);
            return done.Problems.Count == 0
                ? Exit.Success
                : throw new InputException($"{done.Problems.Count:N0} could not be moved, and stay in PostgreSQL.");
        }

        private static void ShowProgress(ContentMove done) => Print.Line($"{done.Moved:N0} moved so far.");
    }
}
