using Marten;

namespace Retention.Store.Events;

/// <summary>The tables and indexes of one subject. Every process applies all parts, whatever its role.</summary>
public abstract class SchemaPart
{
    /// <summary>Statements that can be run again without harm, once Marten's tables are there.</summary>
    public virtual string Sql => "";

    public virtual void Configure(StoreOptions options) { }
}
