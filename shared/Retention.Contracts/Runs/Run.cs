using System.Text;
using System.Text.Json.Serialization;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Science.Peaks;

namespace Retention.Contracts.Runs;

/// <summary>Where a run stands. Those before Complete are pending: each waits for one service.</summary>
public enum RunStatus
{
    Received,
    Acquired,
    Integrated,
    Calibrating,
    Complete,
    Failed,
    Parked,
    Void,
}

/// <summary>One channel of one injection on one instrument, and all its results.</summary>
public sealed record Run : StreamState, IStream<Run>
{
    // 80 bits: no two of a billion runs are likely to share an id, and a person can still paste one.
    private const int IdLength = 20;

    public static string Kind => "run";

    public required string Instrument { get; init; }

    public required StoredFile File { get; init; }

    public IReadOnlyList<StoredFile> Companions { get; init; } = [];

    public required string Channel { get; init; }

    public required string SubmittedBy { get; init; }

    /// <summary>Sample, operator and time: as corrected, else as submitted, else as the file states them.</summary>
    public RunLabels Labels { get; init; } = new();

    public IReadOnlyList<LabelCorrection> LabelCorrections { get; init; } = [];

    /// <summary>Everyone who asked for a revision, finished or not, corrected a label or voided the run.</summary>
    public IReadOnlyList<string> Editors { get; init; } = [];

    /// <summary>
    /// The stream's version after the last change, signature or choice of revision; 0 if there is none.
    /// </summary>
    public int EditedVersion { get; init; }

    /// <summary>Who voided it; null unless it is void.</summary>
    public Attribution? VoidedBy { get; init; }

    /// <summary>Whether its file is a table of peaks with carbon numbers.</summary>
    public bool ListsLadder { get; init; }

    public RunAcquired? Acquisition { get; init; }

    /// <summary>The request for the revision that is being computed, or that failed; null once it is done.</summary>
    public RevisionOrder? Order { get; init; }

    /// <summary>The ordered revision's integration, once there is one.</summary>
    public PeaksIntegrated? Integration { get; init; }

    public IReadOnlyList<Revision> Revisions { get; init; } = [];

    /// <summary>
    /// The revision that lists and studies use: the latest, unless an approved one holds it back. 0 before the first.
    /// </summary>
    public int CurrentNumber { get; init; }

    /// <summary>Whether a reviewer has yet to choose between the approved revision and a later one.</summary>
    public bool AwaitsChoice { get; init; }

    /// <summary>The version of this run's ladder that its instrument has recorded; null if it has none.</summary>
    /// <remarks>
    /// While this differs from <see cref="Offer"/>, the run waits for <see cref="ApplyCalibration"/>.
    /// </remarks>
    public LadderVersion? Applied { get; init; }

    /// <summary>Set when the latest revision is signed, and so was not computed again for a change of ladder.</summary>
    public LadderChanged? UnappliedLadder { get; init; }

    public SuitabilityJudged? Suitability { get; init; }

    /// <summary>Why it failed or is parked.</summary>
    public string? Problem { get; init; }

    /// <summary>How often the pending step has faulted.</summary>
    public int Faults { get; init; }

    public bool IsParked { get; init; }

    public bool IsVoid { get; init; }

    /// <summary>
    /// What the run waits for. <c>RunPipeline</c> in Processing says which service acts on each status.
    /// </summary>
    public RunStatus Status
    {
        get
        {
            if (IsParked)
                return RunStatus.Parked;
            // Also for a void or failed run, whose instrument must learn that it is no ladder.
            if (Offer != Applied)
                return RunStatus.Calibrating;
            if (IsVoid)
                return RunStatus.Void;
            if (Problem is not null)
                return RunStatus.Failed;
            if (Order is null)
                return RunStatus.Complete;
            if (Acquisition is null)
                return RunStatus.Received;
            return Integration is null ? RunStatus.Acquired : RunStatus.Integrated;
        }
    }

    public bool IsPending => Status < RunStatus.Complete;

    /// <summary>
    /// Whether a bulk import has brought it and has yet to process it. The live services leave it alone.
    /// </summary>
    public bool AwaitsImport => StreamVersion == 1 && Order?.Batch is not null;

    /// <summary>Whether its recipe makes it a ladder for other runs.</summary>
    public bool IsLadder => Recipe.IsLadder(ListsLadder);

    /// <summary>Whether its indices come from another run's ladder, and not from one of its own.</summary>
    [JsonIgnore]
    public bool TakesLadder => Recipe.TakesLadder(ListsLadder);

    /// <summary>Samples that came after a ladder wait for it while this holds.</summary>
    public bool IsPendingLadder => IsPending && !AwaitsImport && (IsLadder || Applied is not null);

    /// <summary>The technique, channel, method and conditions that a ladder must share to be chosen for it.</summary>
    [JsonIgnore]
    public Setup Setup => Setup.Of(Recipe, Channel);

    public string? NamedLadder => Recipe.LadderRun;

    /// <summary>The id of the catalogued method that it was last processed with.</summary>
    /// <remarks>Stored with the state, where lists filter by it in SQL.</remarks>
    public string? MethodId => Setup.Method;

    /// <summary>The file's and the sample's name, as a search compares them.</summary>
    [JsonIgnore]
    public string SearchText => Searchable($"{File.Name}\n{Labels.Sample}");

    /// <summary>When it was acquired or, where nobody says, received.</summary>
    public DateTimeOffset AcquiredAt => (Labels.AcquiredAt ?? CreatedAt).ToUniversalTime();

    /// <summary>The recipe last asked for.</summary>
    [JsonIgnore]
    public Recipe Recipe => (Order ?? Revisions[^1].Order).Recipe;

    [JsonIgnore]
    public Revision? Current => RevisionNumbered(CurrentNumber);

    [JsonIgnore]
    public Revision? Latest => RevisionNumbered(Revisions.Count);

    /// <summary>The ladder in this run's current revision; null if the run is void or is no ladder.</summary>
    [JsonIgnore]
    public LadderVersion? Offer =>
        !IsVoid && Current is { Outcome.OwnLadder: { } ladder } current
            ? new LadderVersion(
                Id,
                current.Number,
                File.Name,
                ladder,
                Setup.Of(current.Order.Recipe, Channel),
                AcquiredAt
            )
            {
                TimeZone = Labels.TimeZone,
                TimeDoubt = Labels.TimeDoubt,
            }
            : null;

    /// <summary>Submitting the same content for the same instrument and channel again names the same run.</summary>
    public static string IdOf(string instrumentId, string contentHash, string channel) =>
        Sha.Of($"{instrumentId}\n{contentHash}\n{channel}")[..IdLength];

    /// <summary>Whether a text has the form of a run's id.</summary>
    public static bool IsId(string text) => text.Length == IdLength && text.All(char.IsAsciiHexDigitLower);

    /// <summary>Text in lower case, with U+FFFD for what PostgreSQL cannot hold, as in the stored JSON.</summary>
    public static string Searchable(string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\0', '\uFFFD').ToLowerInvariant();

    public static Run Evolve(Run? state, Entry entry) => RunFold.Evolve(state, entry);

    public Revision? RevisionNumbered(int number) => Revisions.ElementAtOrDefault(number - 1);

    /// <summary>The labels and verdict of a revision: those that were signed, or else the present ones.</summary>
    public RevisionContext ContextOf(Revision? revision) =>
        revision?.SignedContext ?? new(Labels, Suitability?.Failures ?? []);

    /// <summary>Whether its latest peaks were found by the integrator of an earlier release.</summary>
    public bool HasOlderIntegration() => Latest?.Integration.Algorithm < PeakIntegrator.Version;

    /// <summary>Asks for a revision that starts at the first stage whose inputs the recipe changes.</summary>
    /// <remarks>
    /// The latest peaks are kept whichever integrator found them, so a ladder, library or name never moves an area.
    /// </remarks>
    public RevisionRequested Request(RevisionCause cause, Recipe recipe, string? batch = null)
    {
        var kept = Revisions.LastOrDefault(done =>
            (done.Number == Revisions.Count || done.Integration.Algorithm == PeakIntegrator.Version)
            && done.Order.Recipe.MeasuresLike(recipe)
        );
        return new(cause, recipe, kept?.Integration, batch);
    }

    public override object Changeable() =>
        new
        {
            Labels,
            Recipe,
            IsVoid,
            Current = CurrentNumber,
        };
}
